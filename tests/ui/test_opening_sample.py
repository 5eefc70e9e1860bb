"""The flow-shop page opens on a case that tells the two genetic searches apart."""

import json

import msched
from msched.problems import families
from msched.ui.visitor.link_reading import state_of
from tests.support import AMPLE, sample
from tests.ui.driving import open_page, widget

FLOW = families()["flow-shop"]
SEARCHES = ("ga-aggoune", "ga-lookahead")


def opening_case():
    return sample(FLOW.name, state_of(FLOW, {}).inputs.sample_name)


def test_the_look_ahead_search_wins_on_most_seeds():
    runs = [[msched.solve(opening_case(), method, AMPLE, seed) for method in SEARCHES] for seed in range(20)]
    wins = [plain.objective > ahead.objective for plain, ahead in runs]
    assert wins[0]
    assert sum(wins) >= 18
    for run in runs[0]:
        assert run.details["convergence"][0][1] > run.objective


def test_the_optimum_is_proven():
    best, exact = (msched.solve(opening_case(), method, AMPLE) for method in ("best", "mip"))
    assert (best.status, exact.status, best.objective) == ("optimal", "optimal", exact.objective)


def test_a_campaigns_tag_is_no_link():
    assert state_of(FLOW, {"utm_source": "mail"}).inputs.sample_name == FLOW.opening_sample


def test_the_page_opens_with_both_searches_and_the_exact_model_drawn():
    app = open_page(FLOW.slug)
    assert set(widget(app.pills, "Plans to draw").value) == {"best", *SEARCHES, "mip"}
    headings = str(json.loads(app.get("plotly_chart")[0].proto.spec)["layout"]["annotations"])
    assert [name for name in (*SEARCHES, "mip") if FLOW.method(name).label not in headings] == []
