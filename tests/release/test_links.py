"""Every released page address and link parameter."""

import json
from pathlib import Path

import pytest
import streamlit as st
from streamlit.testing.v1 import AppTest

from tests.release.records import assert_holds, records

APP = Path(__file__).parents[2] / "app.py"
TABS = ("plan", "what-if", "baselines", "own-order", "schedule", "about")


def visit(page, query):
    app = AppTest.from_file(APP, default_timeout=120).switch_page(f"pages/{page}.py")
    app.query_params.update(query)
    app.run()
    assert (list(app.exception), list(app.error)) == ([], [])
    return app


@pytest.fixture
def downloads(monkeypatch):
    """The content of each download button, by file name."""
    offered, button = {}, st.download_button

    def record(label, data, file_name, *arguments, **keywords):
        offered[file_name] = data
        return button(label, data, file_name, *arguments, **keywords)

    monkeypatch.setattr(st, "download_button", record)
    return offered


@pytest.mark.parametrize("record", records("links"), ids=lambda record: record["about"])
def test_a_link_opens_its_scenario_and_keeps_its_parameters(record, downloads):
    app = visit(record["page"], record["query"] | {"tab": "schedule"})
    if "upload" in record:
        app.sidebar.file_uploader[0].upload("jobs.csv", record["upload"].encode()).run()
    content = downloads["scenario.json"]
    assert_holds(json.loads(content() if callable(content) else content), record["scenario"])
    assert_holds(dict(app.query_params), record["address"])


@pytest.mark.parametrize("tab", TABS)
def test_a_link_opens_its_tab(tab):
    app = visit("fixed_periodic", {"tab": tab, "time_limit": "0.01"})
    assert (app.query_params["tab"], list(app.warning)) == (tab, [])


@pytest.mark.parametrize("record", records("samples"), ids=lambda record: "-".join(record.values()))
def test_a_link_opens_its_sample(record):
    app = visit(record["page"], {"sample": record["sample"], "time_limit": "0.01", "tab": "about"})
    assert (app.query_params["sample"], list(app.warning)) == (record["sample"], [])


def test_the_experiments_page_keeps_its_address():
    assert visit("experiments", {}).title


@pytest.mark.parametrize("query", [{"source": "sample"}, {"downtime_percent": "100"}])
def test_a_flow_shop_link_that_names_no_sample_opens_the_papers_example(query):
    assert (
        visit("flow_shop", query | {"time_limit": "0.01", "tab": "about"}).query_params["sample"] == "example"
    )
