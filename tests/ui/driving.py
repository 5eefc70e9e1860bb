"""A visitor's actions without a browser."""

from streamlit.testing.v1 import AppTest

from tests.support import ROOT


def open_page(slug, awaits_list=False, **query):
    app = AppTest.from_file(ROOT / "app.py", default_timeout=120).run()
    app.switch_page(f"pages/{slug}.py")
    app.query_params.update(query)
    return app.run() if awaits_list else finish(app.run())


def finish(app):
    """A browser polls for slow work; here the test does."""
    for _ in range(1200):
        assert not app.exception
        for work in _unfinished(app):
            work.finished.wait(0.1 if work.state != "new" else 0)
        if not _unfinished(app.run()) and _is_drawn(app):
            return checked(app)
    raise TimeoutError


def _unfinished(app):
    return [work for work in app.session_state["visitor"].work.values() if work.state != "done"]


def _is_drawn(app):
    """While it awaits work, the page shows a progress bar."""
    return not app.get("progress")


def checked(app):
    """The page shows its results, and no error."""
    assert (list(app.exception), [error.value for error in app.error]) == ([], [])
    assert app.get("plotly_chart") or app.tabs
    return app


def refusal(app):
    """The page's one error."""
    assert not app.exception
    [error] = app.error
    return error.value


def widget(widgets, label):
    return next(each for each in widgets if each.label.startswith(label))


def upload(app, content):
    return app.sidebar.file_uploader[0].upload("jobs.csv", content).run()


def planned(app, name="flexible-periodic"):
    return checked(app).session_state["visitor"].pages[name].latest.build()
