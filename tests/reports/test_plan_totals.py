import msched
from msched.reports.plan_totals import late_jobs, time_use
from tests import support


def test_time_use_and_late_jobs():
    jobs = [{"name": "A", "time": 3, "due": 3}, {"name": "B", "time": 4, "due": 8}]
    plan = msched.solve(msched.FlexiblePeriodic(jobs=jobs, maintenance=support.window(4, 7, 2)), "listed")
    assert time_use(plan) == [("Machine", 7, 2, 1, 0, 0, 0)]
    assert [(entry.job, entry.amount) for entry in late_jobs(plan)] == [("B", 2)]
