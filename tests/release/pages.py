"""A page as its visitor knows it: by its address, its widgets and its downloads."""

import json
import time
from pathlib import Path

import streamlit as st
from streamlit.testing.v1 import AppTest

APP = Path(__file__).parents[2] / "app.py"


def visit(page, query):
    app = AppTest.from_file(APP, default_timeout=120).switch_page(f"pages/{page}.py")
    app.query_params.update(query)
    return _without_errors(app.run())


def _without_errors(app):
    assert (list(app.exception), [error.value for error in app.error]) == ([], [])
    return app


def offered_downloads(monkeypatch):
    """The content of each download button, by file name."""
    offered, button = {}, st.download_button

    def record(label, data, file_name, *arguments, **keywords):
        offered[file_name] = data
        return button(label, data, file_name, *arguments, **keywords)

    monkeypatch.setattr(st, "download_button", record)
    return offered


def scenario_in(downloads):
    content = downloads["scenario.json"]
    return json.loads(content() if callable(content) else content)


def with_work(page, tab, content, downloads):
    """The tab, once the saved work is uploaded and the page has stopped working."""
    app = visit(page, {"tab": tab, "source": "upload"})
    app.sidebar.file_uploader[0].upload("msched-work.json", content).run()
    return _at_rest(app, downloads)


def press(app, label, downloads):
    next(button for button in app.button if button.label.startswith(label)).click().run()
    return _at_rest(app, downloads)


def _at_rest(app, downloads):
    for _ in range(1200):
        downloads.clear()
        if not _without_errors(app.run()).get("progress"):
            return app
        time.sleep(0.05)
    raise TimeoutError


def words_on(app):
    """All that can be read in texts, tables, fields and lists of choices."""
    texts = [*app.markdown, *app.caption, *app.subheader, *app.text_input, *app.text_area]
    tables = [table.value.to_csv() for table in (*app.dataframe, *app.table)]
    options = [option for box in app.selectbox for option in box.options]
    return "\n".join([*(text.value or "" for text in texts), *tables, *options]).replace("\\", "")
