"""Upload boxes whose files arrive whatever the visitor clicks in the meantime.

A click stops the run in progress, and a change of page takes the box away. So no callback handles a file:
it stays with Streamlit until some run, on any page, has taken it to the end.
"""

import secrets
import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from . import internals, state, tab

File = tuple[str, bytes]
Take = Callable[[list[File]], object]


@dataclass
class _Box:
    slot: str
    take: Take
    # Random, since after a lost connection the browser still speaks of the last session's boxes.
    filling: str = field(default_factory=lambda: secrets.token_hex(4))
    lock: threading.Lock = field(default_factory=threading.Lock)

    @property
    def key(self) -> str:
        return f"{self.slot}_{self.filling}"


def uploader(label: str, slot: str, take: Take, **more: Any) -> None:
    """An upload box that hands its files to `take`, before the page is drawn, and empties itself.

    Like a callback, `take` may change the state, but must not rerun or switch the page.
    """
    box = st.session_state.setdefault("upload_boxes", {}).setdefault(slot, _Box(slot, take))
    box.take = take
    st.file_uploader(label, key=box.key, **more)


def waiting() -> bool:
    """Whether a box holds a file."""
    return any(st.session_state.get(box.key) for box in st.session_state.get("upload_boxes", {}).values())


def receive() -> None:
    for box in list(st.session_state.get("upload_boxes", {}).values()):
        with box.lock:  # the run that a click has stopped may still be reading
            _empty(box)


def _empty(box: _Box) -> None:
    found, sent = st.session_state.get(box.key), tab.reported("uploaded")
    shown = found if isinstance(found, list) else [found]
    files = {file.file_id: (file.name, file.getvalue()) for file in shown if file is not None}
    ids = list(map(str, sent.get("files", ()))) if sent.get("box") == box.key else []
    if (arrived := internals.uploaded_files(ids)) is None:
        ids = []
    files |= arrived or {}
    if not (files or ids):
        return

    def discard() -> None:
        box.filling = secrets.token_hex(4)
        internals.discard_uploads(files)

    with st.spinner("Reading your file."):
        try:
            if files:
                box.take(list(files.values()))
        except Exception:  # not a stopped run: to try this again would break every page
            discard()
            raise
        discard()
    if missing := len(set(ids) - set(files)):
        which = f"{missing} of the {len(ids)} files" if files else "The upload"
        state.tell(f"{which} did not reach the server. Check the connection, and upload again.")
