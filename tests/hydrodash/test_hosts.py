"""Which names the server answers to. Every connection here goes to the loopback address."""

import socket
import tomllib

import pytest
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

from hydrodash import hosts
from hydrodash.hosts import LOCAL, allowed_hosts
from hydrodash.launcher import streamlit_flags
from tests.browser.driver import LAUNCHER, server
from tests.shared import ROOT


def test_the_default_start_answers_to_this_machine_alone():
    options = tomllib.loads((ROOT / ".streamlit/config.toml").read_text())["server"]
    assert allowed_hosts(options["allowedHosts"], options["address"], "localhost") == LOCAL
    assert streamlit_flags(["--server.port", "8600"]) == ["--server.port", "8600"]


def test_serving_others_adds_the_machines_names_unless_the_user_lists_their_own(monkeypatch):
    monkeypatch.setattr(hosts, "addresses", lambda: ["192.0.2.7"])
    assert {*LOCAL, "lab-pc", "192.0.2.7"} <= set(allowed_hosts(LOCAL, "0.0.0.0", "lab-pc"))
    assert allowed_hosts(["only.example"], "0.0.0.0", "lab-pc") == ["only.example"]
    assert allowed_hosts(LOCAL, "0.0.0.0", "localhost") == []
    flags = streamlit_flags(["--class", "--server.port", "8600"])
    assert {"--server.address=0.0.0.0", "--browser.serverAddress=192.0.2.7"} <= set(flags)
    assert flags[-2:] == ["--server.port", "8600"]


def answers_to(name, url):
    port = int(url.rpartition(":")[2])
    with socket.create_connection(("127.0.0.1", port)) as line:  # the name is only said, never looked up
        try:
            with connect(f"ws://{name}:{port}/_stcore/stream", sock=line, open_timeout=60):
                return True
        except InvalidStatus:
            return False


@pytest.mark.parametrize("flags", [(), ("--class", "lab-pc")])
def test_the_server_answers_to_its_names_only_and_prints_the_one_to_hand_out(flags, tmp_path):
    with (tmp_path / "said").open("w") as said, server((*LAUNCHER, *flags), stdout=said) as (url, _):
        answered = [name for name in ("localhost", "lab-pc", "other.example") if answers_to(name, url)]
    assert answered == ["localhost", *flags[1:]]
    address = url.replace("127.0.0.1", "lab-pc")
    assert (f"Hand out this address: {address}" in (tmp_path / "said").read_text()) == bool(flags)
