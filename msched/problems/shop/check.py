"""The feasibility check. It reads blocks in the user's own numbers, and shares nothing with the solvers."""

from collections import defaultdict
from collections.abc import Sequence
from typing import TYPE_CHECKING

from msched.model.audit import Audit, broken, require
from msched.model.schedule import Block, Schedule, joined
from msched.model.text import quoted
from msched.problems.shop.check_machine import MachineAudit, Work
from msched.problems.shop.jobs import ShopJob

if TYPE_CHECKING:
    from msched.problems.shop.problem import Shop


def job_ends(jobs: Sequence[ShopJob], blocks: Schedule) -> dict[str, float]:
    step_ends: dict[tuple[str | None, int | None], float] = {}
    for block in blocks:
        if block.kind == "job" and block.end > step_ends.get(key := (block.job, block.step), -1):
            step_ends[key] = block.end
    ends = {}
    for job in jobs:
        end = job.release
        for number, step in enumerate(job.steps, 1):
            end = step_ends.get((job.name, number), end) + step.wait
        ends[job.name] = end
    return ends


class ShopAudit:
    def __init__(self, shop: "Shop", blocks: Schedule) -> None:
        self._shop = shop
        self._downtime = [block for block in blocks if block.kind == "downtime"]
        planned = self._without_facts([block for block in blocks if block.kind != "downtime"])
        self._audit = Audit(planned, shop.job_names, shop.machine_names, ("job", "setup", "maintenance"))
        self._work: dict[str, list[Work]] = defaultdict(list)

    def run(self) -> None:
        downtime = {machine.name: set(joined(machine.downtime)) for machine in self._shop.machines}
        for block in self._downtime:
            require(
                (block.start, block.end) in downtime.get(block.machine, ()), "is not in the scenario", block
            )
        for job in self._shop.jobs:
            self._check_route(job)
        first_free = self._shop.first_free()
        for machine in self._shop.machines:
            MachineAudit(self._shop, machine, self._audit).run(
                self._work[machine.name], first_free[machine.name]
            )

    def _without_facts(self, blocks: list[Block]) -> list[Block]:
        """An actual step has just its own block, which no rule holds."""
        facts = {
            (job.name, number): ("job", job.name, step.actual.machine, step.actual.start, step.actual.end)
            for job in self._shop.jobs
            for number, step in enumerate(job.steps, 1)
            if step.actual
        }
        if not facts:
            return blocks
        planned, missing = [], set(facts)
        for block in blocks:
            if (key := (block.job, block.step)) in facts:
                require(key in missing and tuple(block) == facts[key], "is not what actually happened", block)
                missing.remove(key)
            else:
                planned.append(block)
        for job, number in sorted(missing):
            raise broken(f"the actual step {number} of job {quoted(job)} has no block")
        return planned

    def _check_route(self, job: ShopJob) -> None:
        by_step: dict[int | None, list[Block]] = defaultdict(list)
        for block in self._audit.pieces[job.name]:
            by_step[block.step].append(block)
        ready = job.release
        for number, step in enumerate(job.steps, 1):
            if step.actual:
                ready = step.actual.end
            elif blocks := by_step.pop(number, None):
                first = blocks[0]
                require(bool(step.times.get(first.machine)), "cannot run on that machine", first)
                require(self._audit.at_most(ready, first.start), "starts before the job is there", first)
                require(
                    self._audit.at_most(step.not_before, first.start),
                    "starts before its earliest start",
                    first,
                )
                self._work[first.machine].append(
                    Work(blocks, job.family_of(step), step.setup, step.times[first.machine])
                )
                ready = blocks[-1].end
            elif all(step.times.values()):
                raise broken(f"step {number} of job {quoted(job.name)} never runs")
            ready += step.wait
        for blocks in by_step.values():
            raise broken("belongs to no step of the job", blocks[0])
