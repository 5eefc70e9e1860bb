from dataclasses import replace

import msched
from msched.reports import sentences
from tests.support import sample


def test_the_answer_names_a_method_that_beat_best_and_uses_any_bound():
    listed, rule = (msched.solve(sample("flexible-periodic"), method) for method in ("listed", "bh"))
    cut_short = replace(listed, method="best", lower_bound=126)
    assert sentences.answer([rule, cut_short]) == (
        "Best plan: 144 h in total (from 'Batch breaking (BH)'), at most 12% from optimal."
    )
