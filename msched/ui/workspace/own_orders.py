"""A plan's queues, to be changed by hand."""

from msched.catalog.methods import ON_TIME
from msched.model.problem import Problem
from msched.model.result import Result
from msched.problems.shop.problem import Shop
from msched.studies.own_order import OwnOrder
from msched.studies.own_queues import PUNCTUAL_ORDER, OwnQueues


def queues_of(problem: Problem, plan: Result) -> OwnOrder | OwnQueues:
    """The plan may be of a similar scenario."""
    if isinstance(problem, Shop):
        return OwnOrder(problem, plan.blocks)
    return OwnQueues(problem, plan.blocks, dues_first=plan.method in (ON_TIME, PUNCTUAL_ORDER))
