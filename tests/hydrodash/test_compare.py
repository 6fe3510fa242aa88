from hydrostats.report.ranking import choices
from tests.hydrodash.test_pages import go, start, words


def test_use_this_model_opens_the_tables_value_on_fit():
    app = go(start(trend="location"), "compare")
    assert "Example data" in words(app)
    name, model = list(choices(app.session_state["analysis"].comparison()).items())[2]
    next(box for box in app.selectbox if box.label == "Model to use").select(name).run()
    next(button for button in app.button if button.label == "Use this model").click().run()
    assert app.session_state["page"] == "Fit"
    assert app.session_state["analysis"].value == model.design_value(10)
