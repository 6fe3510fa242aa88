"""The Data page asks what the reader is unsure of."""

from tests.analysis.test_doubts import MISREAD
from tests.hydrodash.test_pages import start, upload, words

GUESS = "Rests on a guess"


def asked(app):
    return " ".join(element.value for element in app.markdown)


def test_one_question_at_a_time_until_nothing_rests_on_a_guess():
    rows = "".join(f"{1980 + k},{100 + 37 * k % 50},{400 + 91 * k % 130}\n" for k in range(20))
    app = upload(start(), f"Year,Upper,Lower\n{rows}".encode())
    assert "Which column is it?" in asked(app)
    assert "<mark>400</mark>" in words(app)
    app.button(key="answer_1").click().run()
    assert "floods or low flows" in asked(app)
    assert GUESS in words(app)
    app.button(key="answer_1").click().run()
    analysis = app.session_state["analysis"]
    assert (analysis.record.values.name, analysis.settings.tail) == ("Lower", "high")
    assert GUESS not in words(app)


def test_a_station_file_in_json_is_no_saved_analysis():
    app = upload(start(), (MISREAD / "usgs_nwis_daily.json").read_bytes(), "daily.json")
    assert app.session_state["analysis"].record.values.count() == 13
