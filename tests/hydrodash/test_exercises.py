from hydrodash import state
from tests.analysis.test_marking import CODE, saved
from tests.hydrodash.test_pages import go, start, words


def test_a_class_is_marked_and_nothing_of_it_is_kept():
    app = go(start(), "learn")

    def run():
        app.session_state["learn_tabs"] = "Exercises"
        return app.run()

    run().file_uploader[0].set_value([("<b>ann.json", saved(1, family="gamma"), "application/json")])
    assert "Give the class code" in words(run())
    app.text_input(key="class_code").set_value(CODE)
    assert "&lt;b&gt;ann.json" in words(run()) and "Another family: Gamma" in words(app)
    assert "files_to_mark" not in app.session_state and "marks" not in state._WORK
    assert app.session_state["analysis"].source.example == "flat_brook"
    next(button for button in app.button if button.label == "Clear the marks").click()
    assert "ann.json" not in words(run())
