"""A visitor's work outlives a refresh, a lost connection and a click, and reaches nobody else."""

import socket
import threading
from contextlib import suppress

import pytest
from playwright.sync_api import expect

from tests.browser.driver import LAUNCHER, Visitor, server


def river(name, scale=1):
    """A synthetic file of annual minima."""
    rows = "".join(f"{1990 + i},{scale * (20 + i * 7 % 23)}\n" for i in range(25))
    content = f"# Station: {name}\nyear,minimum flow (m3/s)\n{rows}"
    return {"name": f"{name}.csv", "mimeType": "text/plain", "buffer": content.encode()}


def shows(visitor, name):
    expect(visitor.page.locator(".context")).to_contain_text(name)
    return visitor.settle()


def refresh(visitor):
    visitor.page.reload()
    return visitor.settle()


def test_a_refresh_back_and_a_link_lose_nothing(visitor):
    visitor.open().upload(river("Alder")).go("Fit").choose("Distribution", "Weibull").type(
        "Return period", 20
    )
    answer = visitor.sees("20-year").sees("Weibull by").settle().answer.inner_text()
    visitor.page.add_init_script(
        """new MutationObserver(() => window.sawExample ||= document.body?.innerText.includes("Flat Brook"))
            .observe(document, {childList: true, subtree: true})"""
    )
    expect(refresh(visitor).answer).to_have_text(answer, use_inner_text=True)
    assert visitor.page.evaluate("window.sawExample") is False
    expect(visitor.page.get_by_role("spinbutton", name="Return period")).to_have_value("20")

    shows(visitor.open("report?example=phrae"), "Phrae").sees("Back to Alder")
    visitor.page.go_back()
    expect(shows(visitor, "Alder").answer).to_have_text(answer, use_inner_text=True)
    visitor.page.go_back()  # within the page, this time
    shows(visitor.sees("Upload a gauge file"), "Alder")


def test_tabs_and_visitors_are_apart_and_forgetting_covers_closed_tabs(visitor, browser, url):
    address = visitor.open().upload(river("Birch")).go("Report").page.url  # the quickest page to load
    assert address == f"{url}/report"
    stranger = Visitor(browser, url).open("report")
    assert "Birch" not in shows(stranger, "Flat Brook").page.content()
    stranger.context.close()

    with visitor.context.expect_page() as opened:  # like "Duplicate tab", it copies the session storage
        visitor.page.evaluate("window.open('/')")
    twin = Visitor(browser, url, page=opened.value)
    shows(refresh(shows(twin, "Birch").upload(river("Cedar", 3)).go("Report")), "Cedar")
    shows(refresh(visitor), "Birch")

    closed = twin.page.evaluate("JSON.stringify(sessionStorage)")
    twin.page.close()
    visitor.click("Forget my data").sees("has been forgotten")
    assert "Birch" not in shows(visitor, "Flat Brook").page.content()
    visitor.page.evaluate(
        "held => Object.assign(sessionStorage, JSON.parse(held))", closed
    )  # reopen that tab
    visitor.page.goto(address)
    visitor.sees("Your data is no longer here")
    expect(visitor.answer).to_have_count(0)
    visitor.page.reload()
    visitor.sees("Your data is no longer here").click("Go on with the example").sees("7Q10")


def test_an_upload_outlives_a_click_and_a_change_of_page(visitor):
    held = []
    visitor.page.route("**/upload_file/**", lambda route: held.append(route))

    def begin(file):
        with visitor.page.expect_request("**/upload_file/**"):
            visitor.page.locator("input[type=file]").first.set_input_files(file)

    visitor.open()
    begin(river("Elm"))
    visitor.click("Floods").sees("maximum")
    held.pop().continue_()
    shows(visitor, "Elm")

    begin(river("Fir"))
    visitor.go("Fit")
    expect(visitor.page.locator(".uploading")).to_contain_text("still uploading")
    held.pop().continue_()
    shows(visitor, "Fir").go("Data")

    begin(river("Gum"))
    visitor.go("Fit")
    held.pop().abort()
    shows(visitor.sees("did not reach the server"), "Fir")


class Cable:
    """A relay on the loopback address that can be pulled out and put back."""

    def __init__(self, url):
        self.server, self.ends, self.plugged = ("127.0.0.1", int(url.rpartition(":")[2])), [], True
        self.socket = socket.create_server(("127.0.0.1", 0))
        self.url = f"http://127.0.0.1:{self.socket.getsockname()[1]}"
        threading.Thread(target=self._accept, daemon=True).start()

    def _accept(self):
        with suppress(OSError):
            while near := self.socket.accept()[0]:
                if not self.plugged:
                    near.close()
                    continue
                self.ends += (ends := [near, socket.create_connection(self.server)])
                for pair in (ends, ends[::-1]):
                    threading.Thread(target=self._carry, args=pair, daemon=True).start()

    @staticmethod
    def _carry(source, sink):
        with suppress(OSError):
            while data := source.recv(65536):
                sink.sendall(data)
            sink.shutdown(socket.SHUT_WR)

    def pull(self):
        self.plugged = False
        while self.ends:
            with self.ends.pop() as end, suppress(OSError):
                end.shutdown(socket.SHUT_RDWR)


@pytest.fixture
def cable():
    """To a server on which Streamlit ends a session at once, as it otherwise does after two minutes."""
    with server((*LAUNCHER, "--server.disconnectedSessionTTL=0")) as (url, _):
        cable = Cable(url)
        with cable.socket:
            yield cable
            cable.pull()


def test_a_connection_lost_for_longer_than_a_session_lasts(browser, cable):
    visitor = Visitor(browser, cable.url)
    visitor.open().upload(river("Dogwood")).go("Fit").type("Return period", 20).sees("20-year")
    app, old_answer = visitor.page.get_by_test_id("stApp"), visitor.answer.element_handle()
    cable.pull()
    expect(app).not_to_have_attribute("data-test-connection-state", "CONNECTED")
    cable.plugged = True
    visitor.page.wait_for_function(
        "answer => !answer.isConnected", arg=old_answer
    )  # a new session draws anew
    shows(visitor.settle(), "Dogwood").sees("20-year")
    shows(visitor.type("Return period", 50).sees("50-year"), "Dogwood")
    visitor.go("Data").click("Floods")
    expect(visitor.main).not_to_contain_text("did not reach the server")
    shows(visitor.upload(river("Hazel")), "Hazel")
    visitor.context.close()
