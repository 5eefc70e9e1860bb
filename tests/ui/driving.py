"""A visitor's actions without a browser."""

import copy
import json

from streamlit.proto.WidgetStates_pb2 import WidgetState, WidgetStates
from streamlit.testing.v1 import AppTest

from msched.problems import families
from msched.ui.visitor.saved_work.saving import written_work
from tests.support import ROOT


def open_page(slug, awaits_list=False, **query):
    app = AppTest.from_file(ROOT / "app.py", default_timeout=120).switch_page(f"pages/{slug}.py")
    app.query_params.update(query)
    return app.run() if awaits_list else finish(app.run())


def finish(app):
    return checked(at_rest(app))


def at_rest(app):
    """A browser polls for slow work; here the test does."""
    for _ in range(1200):
        assert not app.exception
        if not _unfinished(app) and _is_drawn(app):
            return app
        for work in _unfinished(app):
            work.finished.wait(0.1 if work.state != "new" else 0)
        app.run()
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


def upload(app, content, name="jobs.csv"):
    return app.sidebar.file_uploader[0].upload(name, content).run()


def state_of(app, name="shop"):
    return app.session_state["visitor"].pages[name]


def planned(app, name="flexible-periodic"):
    return state_of(checked(app), name).inputs.built.problem


def followed(app, name="shop"):
    return state_of(app, name).workspace.plan.result


def answer(app):
    return app.main.subheader[0].value.replace("\\", "")


def texts(app):
    return " ".join(each.value for each in (*app.markdown, *app.caption, *app.warning)).replace("\\", "")


def type_in(app, label, text):
    return widget(app.text_input, label).set_value(text).run()


def choose(app, label, value):
    return widget(app.selectbox, label).set_value(value).run()


def press(app, label):
    return widget(app.button, label).click().run()


def go_to(app, tab, name="shop"):
    state_of(app, name).tab = tab
    return app.run()


def editor(app, name):
    return next(table for table in app.data_editor if table.key.split(":")[1] == name)


def edit_table(app, name, cells=(), added=(), deleted=()):
    """`cells` are (row, column, text), and each added row is its texts by column. Earlier edits stay."""
    key = editor(app, name).key
    edits = copy.deepcopy(dict(app.session_state[key]))
    for row, column, text in cells:
        edits["edited_rows"].setdefault(row, {})[f"c{column}"] = text
    edits["added_rows"] += [{f"c{column}": text for column, text in row.items()} for row in added]
    edits["deleted_rows"] += deleted
    return send(app, editor(app, name), string_value=json.dumps(edits))


def send(app, element, **value):
    """What a browser sends for a change, with every panel open. AppTest cannot type in a table or open a panel."""
    states = {state.id: state for state in app._tree.get_widget_states().widgets}
    states |= {panel.proto.id: WidgetState(id=panel.proto.id, bool_value=True) for panel in _panels(app)}
    if element is not None:
        states[element.proto.id] = WidgetState(id=element.proto.id, **value)
    return app._run(WidgetStates(widgets=states.values()))


def open_panels(app):
    return send(app, None)


def _panels(app):
    return [panel for panel in app.expander if panel.proto.id]


def saved_work(app):
    return written_work(app.session_state["visitor"], 10**7).text.encode()


def reloaded(app, name="shop"):
    """On a server that has never seen the visitor."""
    other = open_page(families()[name].slug, awaits_list=True, source="upload", tab=state_of(app, name).tab)
    return finish(upload(other, saved_work(app)))
