"""The flow-shop page opens on a case that tells the two genetic searches apart."""

import msched
from msched.problems import families
from msched.ui.visitor import links
from tests.support import AMPLE, sample

FLOW = families()["flow-shop"]
SEARCHES = ("ga-aggoune", "ga-lookahead")


def opening_case():
    return sample(FLOW.name, links.state_of(FLOW, {}).sample_name)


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
    assert links.state_of(FLOW, {"utm_source": "mail"}).sample_name == FLOW.opening_sample
