"""The search for any mix of rules: its moves, its forecasts, its first plans and its threads."""

import math
import threading
from itertools import islice

import numpy as np
import pytest
from hypothesis import given

import msched
from msched.problems.shop import working_plan
from msched.problems.shop.aims import Aims
from msched.problems.shop.energy import Aim, weigh
from msched.problems.shop.heuristics import by_due_date
from msched.problems.shop.improving import Improver
from msched.problems.shop.keeping import blank_best, score_of
from msched.problems.shop.moves import propose
from msched.problems.shop.retiming import retime
from msched.problems.shop.tactics import all_tactics
from msched.problems.shop.timetable import timed
from msched.problems.shop.timing import ShopInTicks
from msched.problems.shop.wishes import grant
from msched.problems.shop.worker import Member, Worker
from msched.solvers.crew import Crew
from msched.solvers.kernels import random_state
from msched.solvers.run import Budget
from tests.problems.shop.strategies import shops
from tests.support import AMPLE, sample


def worker_for(shop):
    return Worker(shop, working_plan.floor_in_arrays(shop.floor), Aims(shop).step, random_state(0))


def score_in_full(shop, choices):
    return pytest.approx(timed(shop, working_plan.arranged(choices)).timetable().score(shop), rel=1e-9)


def anneal_and_compare(shop, work):
    worker, aims = worker_for(shop), Aims(shop)
    first = worker.timed(by_due_date(shop).arrangement)
    member = Member(first.choices, blank_best(shop))
    worker.anneal([member], aims.at_objective(score_of(first).objective), 3 * aims.typical, work)
    last = timed(shop, working_plan.arranged(member.choices))
    assert last.ready == worker._plan.job_ends.tolist()
    assert score_of(member.best) == score_in_full(shop, member.best.choices)
    return first, member


@pytest.mark.parametrize("seed", range(6))
def test_timing_only_what_a_move_changes_equals_timing_everything(seed):
    shop = ShopInTicks(
        sample("shop", "week") if seed == 0 else msched.generate("shop", seed, time_percent=100 + seed / 7)
    )
    first, member = anneal_and_compare(shop, 2e7)
    assert (member.choices["start"] != first.choices["start"]).any()


@given(shops())
def test_so_does_it_under_every_rule_and_for_a_plan_by_rule(problem):
    shop = ShopInTicks(problem)
    if shop.floor.tasks and by_due_date(shop).is_feasible:
        anneal_and_compare(shop, 2e5)
        worker, best = worker_for(shop), blank_best(shop)
        worker.try_rules(best, 3e5)
        assert worker.has_tried_a_rule
        assert score_of(best) == score_in_full(shop, best.choices)


def test_without_stops_a_move_is_given_up_only_if_it_would_cost_too_much():
    problem = msched.generate("shop", 1, services="none", slack_percent=50)
    shop = ShopInTicks(
        problem.with_fields(machines=tuple(m.with_fields(downtime=()) for m in problem.machines))
    )
    floor, plan = working_plan.floor_in_arrays(shop.floor), working_plan.blank_plan(shop)
    working_plan.load(floor, plan, working_plan.arrangement_in_arrays(by_due_date(shop).arrangement))
    aim, tally, given_up = Aim(lateness=1.0), plan.tally.view(np.recarray)[0], 0
    weigh(floor, plan, aim)
    before = [array.copy() for array in plan]
    for seed, tactic in enumerate([*all_tactics()] * 20):
        changes = []
        for allowed in (math.inf, 0.0):
            for array, old in zip(plan, before, strict=True):
                array[:] = old
            propose(floor, plan, tactic["kind"], bool(tactic["is_critical"]), random_state(seed))
            grant(floor, plan, tactic["following"])
            changes.append((retime(floor, plan, aim, allowed), tally.retimed))
        (in_full, all_retimed), (forecast, retimed) = changes
        assert forecast == in_full or (forecast == math.inf and in_full > 0)
        given_up += retimed < all_retimed / 2
    assert given_up > 50


def test_a_plan_by_rule_can_be_left_half_made():
    shop = ShopInTicks(sample("shop", "week"))
    found = []
    for work in (1, 1e4):
        worker, best = worker_for(shop), blank_best(shop)
        while not worker.has_tried_a_rule:
            worker.try_rules(best, work)
        found.append(score_of(best))
    assert found[0] == found[1] < by_due_date(shop).timetable().score(shop)


@pytest.mark.parametrize("workers", [1, 3])
def test_the_same_seed_and_workers_give_the_same_plans(workers):
    shop = ShopInTicks(sample("shop", "week"))

    def trail(seed):
        with Crew(workers) as crew:
            improver = Improver(shop, by_due_date(shop).arrangement, crew, Budget(), seed)
            scores = [improver.score for _ in islice(improver.rounds(2e8, polishes_first=False), 30)]
        return scores, improver.arrangement().order.tolist()

    assert trail(1) == trail(1) != trail(2)


@pytest.mark.parametrize("objective", ["lateness", "makespan"])
def test_a_proven_plan_is_the_same_each_time_and_no_thread_is_left(objective):
    shop = msched.generate("shop", 3, job_count=6, machine_count=3, slack_percent=50).with_fields(
        objective=objective
    )
    first, second = (msched.solve(shop, time_limit=AMPLE, workers=3) for _ in range(2))
    assert (first.status, first.blocks) == ("optimal", second.blocks)
    assert not [thread for thread in threading.enumerate() if thread.name.startswith("msched-crew")]
