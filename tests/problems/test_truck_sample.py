import json

import pytest

from tests.support import AMPLE, run, sample


@pytest.mark.parametrize("objective", ["wmad", "total"])
@pytest.mark.parametrize("kind", ["json", "csv"])
def test_the_best_plan_misses_no_truck(kind, objective):
    flags = ["--problem", "due-dates", "--objective", objective, "--time-limit", AMPLE, "--json"]
    plan = json.loads(run("solve", f"sample_data/due_dates_week.{kind}", *flags).stdout)
    trucks = {job.name: job.due for job in sample("due-dates", "week").jobs}
    assert plan["status"] == "optimal"
    assert [block["job"] for block in plan["blocks"] if block["end"] > trucks[block["job"]]] == []


def test_the_list_has_the_scenarios_costs():
    read = json.loads(run("read", "sample_data/due_dates_week.csv", "--problem", "due-dates").stdout)
    assert read["jobs"] == sample("due-dates", "week").to_dict()["jobs"]
