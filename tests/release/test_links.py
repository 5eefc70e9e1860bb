"""Every released page address and link parameter."""

import pytest

from tests.release.pages import scenario_in, visit
from tests.release.records import assert_holds, assert_same_blocks, records

TABS = ("plan", "what-if", "baselines", "own-order", "schedule", "about")


@pytest.mark.parametrize("record", records("links"), ids=lambda record: record["about"])
def test_a_link_opens_its_scenario_and_keeps_its_parameters(record, downloads):
    app = visit(record["page"], record["query"] | {"tab": "schedule"})
    if "upload" in record:
        app.sidebar.file_uploader[0].upload("jobs.csv", record["upload"].encode()).run()
    assert_holds(scenario_in(downloads), record["scenario"])
    if "blocks" in record:
        assert_same_blocks(scenario_in(downloads)["plan"]["blocks"], record["blocks"])
    assert_holds(dict(app.query_params), record["address"])


@pytest.mark.parametrize("tab", TABS)
def test_a_link_opens_its_tab(tab):
    app = visit("fixed_periodic", {"tab": tab, "time_limit": "0.01"})
    assert (app.query_params["tab"], list(app.warning)) == (tab, [])


@pytest.mark.parametrize("tab", [*TABS, "replan", "promise", "risk"])
def test_a_link_opens_its_tab_of_the_shop(tab):
    app = visit("shop", {"tab": tab, "job_count": "4", "time_limit": "0.01"})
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
