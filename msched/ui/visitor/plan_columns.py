"""A plan in few characters: a list for each field of its blocks, with jobs and machines by their place."""

import json
from dataclasses import replace
from typing import Any

from pydantic import ValidationError

from msched.model.errors import InputError
from msched.model.problem import Problem
from msched.model.result import Result
from msched.model.saved_plans import SavedPlan
from msched.model.text import plain


def by_machine(plan: Result) -> Result:
    """Along one machine a block mostly starts where the last one ended, which takes fewer characters."""
    machines = {name: place for place, name in enumerate(plan.scenario.machine_names)}
    return replace(plan, blocks=tuple(sorted(plan.blocks, key=lambda block: machines[block.machine])))


def in_order_of_time(plan: SavedPlan) -> SavedPlan:
    return plan.with_fields(blocks=tuple(sorted(plan.blocks, key=lambda block: (block.start, block.end))))


def plan_columns(plan: Result) -> dict[str, Any]:
    """A start is null where the block before it ends."""
    jobs = {name: place for place, name in enumerate(plan.scenario.job_names)}
    machines = {name: place for place, name in enumerate(plan.scenario.machine_names)}
    blocks = plan.blocks
    ends = [plain(block.end) for block in blocks]
    return {
        "method": plan.method,
        "kind": [block.kind for block in blocks],
        "job": [None if block.job is None else jobs[block.job] for block in blocks],
        "step": [block.step for block in blocks],
        "machine": [machines[block.machine] for block in blocks],
        "start": [
            None if block.start == last else plain(block.start)
            for block, last in zip(blocks, [0, *ends], strict=False)
        ],
        "end": ends,
    }


def plan_from_columns(content: bytes, problem: Problem) -> SavedPlan:
    jobs, machines = dict(enumerate(problem.job_names)), dict(enumerate(problem.machine_names))
    try:
        columns = json.loads(content)
        rows = zip(*(columns[key] for key in ("kind", "job", "step", "machine", "start", "end")), strict=True)
        blocks = [
            {
                "kind": kind,
                "job": None if job is None else jobs[job],
                "step": step,
                "machine": machines[machine],
                "start": last if start is None else start,
                "end": end,
            }
            for (kind, job, step, machine, start, end), last in zip(rows, [0, *columns["end"]], strict=False)
        ]
        return SavedPlan.model_validate({"method": columns["method"], "blocks": blocks})
    except (ValidationError, ValueError, RecursionError, KeyError, TypeError):
        raise InputError("Its plan is cut short or altered.") from None
