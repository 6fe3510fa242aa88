"""Where one of Streamlit's private names has gone, its feature steps aside and the dashboard goes on."""

import pytest

from hydrodash import hosts, internals
from tests.hydrodash.test_pages import go, start, upload, words


@pytest.fixture
def names_gone(monkeypatch):
    def gone(name):
        raise AttributeError(name)

    monkeypatch.setattr(internals, "resolve_name", gone)


def test_the_pages_start_and_take_an_upload(names_gone):
    app = upload(
        start(), b"year,minimum\n" + b"".join(b"%d,%d\n" % (1990 + i, 3 + i * 7 % 11) for i in range(20))
    )
    assert "10-year low = " in words(go(app, "fit")) and not app.error
    assert not internals.is_connected(app.session_state["tab"].session)


def test_a_server_that_cannot_widen_its_names_says_how(names_gone, monkeypatch, capsys):
    options = {
        "server.address": "0.0.0.0",
        "browser.serverAddress": "lab-pc",
        "server.allowedHosts": hosts.LOCAL,
    }
    monkeypatch.setattr(hosts.st, "get_option", (options | {"server.port": 8600}).get)
    hosts.open_to_others()
    assert "--server.allowedHosts" in capsys.readouterr().out
    options["server.allowedHosts"] = ["lab-pc"]
    monkeypatch.setattr(hosts.st, "get_option", (options | {"server.port": 8600}).get)
    hosts.open_to_others()
    assert "Hand out this address: http://lab-pc:8600" in capsys.readouterr().out
