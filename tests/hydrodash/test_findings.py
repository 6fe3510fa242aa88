"""Findings and their buttons, without a browser."""

from hydrostats.text import number
from tests.hydrodash.test_pages import go, start, upload, words

FALLING = b"year,minimum_flow\n" + b"".join(b"%d,%d\n" % (1980 + i, 60 - i + 7 * i % 5) for i in range(40))


def button(app, label):
    return next(button for button in app.button if button.label.startswith(label))


def test_a_remedy_gives_the_value_on_its_button_and_is_undone():
    app = go(upload(start(), FALLING), "fit")
    before, remedy = app.session_state["analysis"], button(app, "Fit the trend")
    promised = remedy.label.partition("→ ")[2]
    assert len(app.warning) <= 3
    assert f"in 2019 = {promised}<" in words(remedy.click().run())
    app.number_input(key="return_period").set_value(20).run()
    button(app, "Undo: Fit the trend").click().run()
    assert f"= {number(before.changed(return_period=20).value)}<" in words(app)
    assert not [b for b in app.button if b.label.startswith("Undo")]


def test_too_short_a_period_keeps_the_last_result():
    app = go(start(), "fit")
    for _ in range(2):  # the tab is opened, and stays open for the change
        app.session_state["fit_tabs"] = "Years and trend"
        app.run() if not app.slider else app.slider(key="years").set_value((2000, 2003)).run()
    assert "too few" in app.error[0].value
    assert "7Q10 = 0.210" in words(app)


def test_the_first_screen_names_the_product_and_marks_the_example():
    app = start()
    assert all(text in words(app) for text in ("Hydrostats", "7Q10 = 0.210", "Example data"))
    assert "Example data" not in words(upload(app, FALLING))
