"""A visitor without a browser: it speaks Streamlit's own protocol to a server on the loopback address."""

import asyncio
import http.client
import socket
import time
from urllib.parse import urlsplit

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState
from websockets.asyncio.client import connect

_PATIENCE = 120  # seconds


class Client:
    def __init__(self, url: str) -> None:
        self.port = urlsplit(url).port
        self.widgets: dict[str, str] = {}  # label -> id
        self.page = self.session = self.html = ""
        self.errors = self.charts = 0
        self.to_curve = 0.0  # seconds of the last run until both an answer and a chart had come

    def _http(
        self, method: str, path: str, body: bytes | None = None, **headers: str
    ) -> http.client.HTTPResponse:
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=_PATIENCE)
        connection.request(
            method, path, body, {name.replace("_", "-"): value for name, value in headers.items()}
        )
        response = connection.getresponse()
        response.read()
        connection.close()
        return response

    async def __aenter__(self) -> "Client":
        self.socket = await connect(
            f"ws://127.0.0.1:{self.port}/_stcore/stream", max_size=None, proxy=None, compression=None
        )
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.socket.close()

    async def _next(self) -> ForwardMsg:
        # Without this, a delayed acknowledgement adds 40 ms to every run and hides the server's own time.
        self.socket.transport.get_extra_info("socket").setsockopt(socket.IPPROTO_TCP, socket.TCP_QUICKACK, 1)
        return ForwardMsg.FromString(await asyncio.wait_for(self.socket.recv(), _PATIENCE))

    async def run(self, page: str | None = None, *widgets: WidgetState) -> float:
        """Open a page, or change widgets on this one. Returns the seconds until it is wholly drawn."""
        self.page, self.html, self.charts = self.page if page is None else page, "", 0
        request, self.to_curve = BackMsg(), 0.0
        request.rerun_script.page_name = self.page
        request.rerun_script.widget_states.widgets.extend(widgets)
        start = time.perf_counter()
        await self.socket.send(request.SerializeToString())
        while True:
            message = await self._next()
            if message.HasField("new_session"):
                self.session = message.new_session.initialize.session_id
            elif message.delta.HasField("new_element"):
                self._note(message.delta.new_element)
                if not self.to_curve and self.charts and 'class="answer' in self.html:
                    self.to_curve = time.perf_counter() - start
            elif (
                message.HasField("script_finished")
                and message.script_finished == ForwardMsg.FINISHED_SUCCESSFULLY
            ):
                return time.perf_counter() - start

    def _note(self, element) -> None:
        kind = element.WhichOneof("type")
        content = getattr(element, kind)
        self.errors += kind == "exception" or (kind == "alert" and content.format == content.ERROR)
        self.charts += kind == "plotly_chart"
        self.html += content.body if kind == "html" else ""
        if hasattr(content, "id") and hasattr(content, "label"):
            self.widgets[content.label] = content.id

    def widget(self, label: str, **value: object) -> WidgetState:
        return WidgetState(
            id=next(key for name, key in self.widgets.items() if name.startswith(label)), **value
        )

    async def upload(self, name: str, content: bytes) -> float:
        request = BackMsg()
        request.file_urls_request.request_id, request.file_urls_request.session_id = "1", self.session
        request.file_urls_request.file_names.append(name)
        await self.socket.send(request.SerializeToString())
        while not (message := await self._next()).HasField("file_urls_response"):
            pass
        urls = message.file_urls_response.file_urls[0]
        await asyncio.to_thread(self._put, urls.upload_url, name, content)
        widget = self.widget("Upload a gauge file")
        widget.file_uploader_state_value.uploaded_file_info.add(
            name=name, size=len(content), file_id=urls.file_id, file_urls=urls
        )
        return await self.run(None, widget)

    def _put(self, path: str, name: str, content: bytes) -> None:
        cookie = self._http("GET", "/_stcore/health").getheader("Set-Cookie", "").split(";")[0]
        head = f'--edge\r\nContent-Disposition: form-data; name="file"; filename="{name}"\r\n\r\n'.encode()
        response = self._http(
            "PUT",
            path,
            head + content + b"\r\n--edge--\r\n",
            Content_Type="multipart/form-data; boundary=edge",
            Cookie=cookie,
            X_Xsrftoken=cookie.partition("=")[2],
        )
        if response.status >= 300:
            raise RuntimeError(f"The upload was refused with status {response.status}.")
