"""From the rows of one order to the reports on its steps."""

import re
from collections import defaultdict
from datetime import datetime

from msched.files.matching.entries import Entry, ListedStep, steps_of
from msched.files.matching.names import ShopNames
from msched.files.matching.statuses import CLOSED, State, state_named
from msched.files.matching.steps import StepMatcher, Unmatched, machines_named
from msched.files.meaning.lines import Place
from msched.files.moments import moment_of, working_time
from msched.files.notes import Notes
from msched.files.spelling import vocabulary
from msched.files.spelling.amounts import parse
from msched.model.errors import InputError
from msched.model.text import listing, quoted
from msched.problems.shop.jobs import ShopJob
from msched.problems.shop.problem import Shop
from msched.problems.shop.replanning.assumptions import step_name
from msched.problems.shop.replanning.news import StepReport, StepState

_MOST_NAMED = 30
_UNTOLD = (
    "These statuses do not say that the work is done, so it is taken as unfinished, whatever the plan expected: "
    "{}. If one of them means that it is done, replace it with 'Done'."
)
_SOMEWHERE = (
    "Taken as planned but unfinished, since they are in progress with no word on which step is running: {}. Report "
    "their steps to say more."
)
_HELD = "On hold with no end given, and so still planned: {}. Cancel such an order, or say when it can go on."
_NOT_DONE = (
    "Not marked as done, and so taken as not begun: {}. Give one that is under way the status 'running'."
)
_ONE_CANCELLED = "Still planned, since only a whole order can be cancelled: {}."
_EARLIER = "Finished or cancelled before the plan was made, and so skipped: {}."
_NEW_STEP = "Not planned, since the plan's order has no such step: {}."
_ONLY_A_DAY = "A finish with no time of day only says that the work is done. Its time was not used for {}."


class Reporter:
    def __init__(self, shop: Shop, names: ShopNames, notes: Notes, is_export: bool) -> None:
        self._shop, self._names, self._notes, self._is_export = shop, names, notes, is_export
        self._gathered: dict[str, dict[str, None]] = defaultdict(dict)
        self.reports: list[StepReport] = []
        self.cancelled: list[str] = []
        self.faults: list[str] = []
        self.open_places: dict[str, list[int | None]] = {}
        """For each order, where its steps that are still open are in the plan."""

    def add(self, job: ShopJob, entries: list[Entry]) -> None:
        whole = [entry for entry in entries if not entry.names_a_step]
        listed = steps_of([entry for entry in entries if entry.names_a_step], self._is_export)
        if self._is_export and len(listed) > 1 and all(step.state == "running" for step in listed):
            whole, listed = entries[:1], []  # The order's status, on each of its rows.
        apart = next((entry for entry in entries if entry.order_state), None)
        if apart and _overrules(apart.order_state, listed):
            whole, listed = [_of_the_order(apart, apart.order_state)], []
        elif apart and listed[-1].state is None:
            whole = [_of_the_order(apart, "unfinished")]
        elif self._is_export and listed and all(step.state == "cancelled" for step in listed):
            whole, listed = entries[:1], []
        if whole and self._agree(job, ListedStep(whole)):
            self._add_order(job, ListedStep(whole).telling)
        if listed and job.name not in self.cancelled:
            self._add_steps(job, listed)

    def tell(self) -> None:
        for text, items in self._gathered.items():
            note = self._notes.remark if text == _EARLIER else self._notes.caution
            note(text.format(listing(list(items), most=_MOST_NAMED)))

    def _add_order(self, job: ShopJob, entry: Entry) -> None:
        if entry.state == "cancelled":
            self.cancelled.append(job.name)
        elif entry.state == "running" and len(job.steps) > 1:
            self._gathered[_SOMEWHERE][quoted(job.name)] = None
            self.reports.append(StepReport(job=job.name, state="unfinished"))
        else:
            # That an order is not done says nothing of its earlier steps.
            self._report(job, len(job.steps) if entry.state in ("running", "not-done") else None, entry, None)

    def _add_steps(self, job: ShopJob, listed: list[ListedStep]) -> None:
        if not self._is_export and not all([self._is_on_known_machines(step) for step in listed]):  # noqa: C419
            return
        try:
            places = StepMatcher(job, self._names).places(listed, self._is_export)
        except Unmatched as fault:
            self._unmatched(job, listed, str(fault))
            return
        own: dict[int, ListedStep] = {}
        for step, place in zip(listed, places, strict=True):
            if place is not None:
                own[place] = ListedStep([*(own[place].entries if place in own else ()), *step.entries])
            elif step.state not in CLOSED or not self._is_export:
                text = _EARLIER if step.state in CLOSED else _NEW_STEP
                self._gathered[text][f"{step.text} of {quoted(job.name)}"] = None
        self.open_places[job.name] = [
            place
            for step, place in zip(listed, places, strict=True)
            if not all(entry.is_closed for entry in step.entries) and step.state != "done"
        ]
        states = [own[n].state if n in own else None for n in range(1, len(job.steps) + 1)]
        if _leaves_nothing_to_do(states):
            self.cancelled.append(job.name)
            return
        for place, step in sorted(own.items()):
            if step.state == "cancelled":
                self._gathered[_ONE_CANCELLED][step_name(job, place)] = None
            elif self._agree(job, step):
                self._report(job, place, step.telling, self._machine(job, place, step))

    def _unmatched(self, job: ShopJob, listed: list[ListedStep], fault: str) -> None:
        """One odd order must not hold up a whole export."""
        if not self._is_export:
            self.faults.append(fault)
        elif any(step.state for step in listed):
            is_open = listed[-1].state not in (None, *CLOSED)
            taken = "as planned but unfinished" if is_open else "as planned"
            self._notes.caution(f"{fault} Until then, {quoted(job.name)} is taken {taken}.")
            if is_open:
                self.reports.append(StepReport(job=job.name, state="unfinished"))

    def _is_on_known_machines(self, step: ListedStep) -> bool:
        for entry in step.entries:
            if entry.machine and not machines_named(entry.machine, self._names):
                if vocabulary.says(entry.machine, "any_machine"):
                    continue
                self.faults.append(
                    f"{entry.where}: the plan has no machine {quoted(entry.machine)}. "
                    f"Use {self._names.machines.choices()}."
                )
                return False
        return True

    def _agree(self, job: ShopJob, step: ListedStep) -> bool:
        """A log may have a step as running and later as done."""
        told = [entry for entry in step.entries if entry.state not in (None, "unfinished")]
        states = {entry.state for entry in told}
        if self._is_export or len(states) < 2 or states in ({"running", "done"}, {"running", "not-done"}):
            return True
        other = next(entry for entry in told if entry.state != told[0].state)
        self.faults.append(
            f"{other.where} and {told[0].where.replace('Row', 'row', 1)} give the same work of "
            f"{quoted(job.name)} different statuses. Remove one of them."
        )
        return False

    def _machine(self, job: ShopJob, place: int, step: ListedStep) -> str | None:
        """An export lists the machines that may do a step, so it tells where that ran only by naming just one."""
        entry, times = step.telling, job.steps[place - 1].times
        if not self._is_export:
            return self._names.machines.one(entry.machine)
        stands_out = all(other is entry or other.state not in (None, entry.state) for other in step.entries)
        found = machines_named(entry.machine, self._names)
        return found[0] if stands_out and len(found) == 1 < len(times) and found[0] in times else None

    def _report(self, job: ShopJob, step: int | None, entry: Entry, machine: str | None) -> None:
        label = quoted(job.name) if step is None else step_name(job, step)
        if entry.state in ("done", "running"):
            finish = entry.finish if entry.state == "done" or not self._is_export else None
            end = finish and self._end(finish, entry.finish_clock, label)
            state: StepState = "done" if entry.state == "done" else "running"
            self.reports.append(StepReport(job=job.name, step=step, state=state, end=end, machine=machine))
        elif entry.state in ("not-begun", "not-done"):
            self.reports.append(StepReport(job=job.name, step=step, state="not-begun"))
            if entry.state == "not-done":
                self._gathered[_NOT_DONE][label] = None
        elif entry.state == "unfinished":
            self.reports.append(StepReport(job=job.name, step=step, state="unfinished"))
            if vocabulary.says(entry.status, "held"):
                self._gathered[_HELD][quoted(job.name)] = None
            elif entry.status and not state_named(entry.status):
                self._gathered[_UNTOLD][quoted(entry.status)] = None

    def _end(self, finish: Place, clock: str, label: str) -> float | None:
        """The start of a day, which is what a bare date stands for elsewhere, is before that day's work."""
        cells, row, column, _ = finish
        moment = cells.date_in(row, column)
        if moment is None and parse(finish.text):
            return moment_of(
                f"{cells.working_time(row, column)!r} {cells.unit if self._shop.unit else ''}", self._shop
            )
        if moment and not isinstance(moment, datetime) and not clock:
            self._gathered[_ONLY_A_DAY][label] = None
            return None
        try:
            if isinstance(moment, datetime):
                return working_time(moment, self._shop, quoted(finish.text))
            text = f"{moment.isoformat()} {clock}" if moment else finish.text
            end = moment_of(text, self._shop)
        except InputError as fault:
            self.faults.append(f"{cells.table.where(row, column)}: {fault}")
            return None
        if re.search(r"\d|noon", text, re.IGNORECASE):
            return end
        self._gathered[_ONLY_A_DAY][label] = None
        return None


def _overrules(order_state: State | None, listed: list[ListedStep]) -> bool:
    """Whether the order's own status says more than those of its steps."""
    states = {step.state for step in listed} - {None}
    if order_state == "done":
        return not listed or any(step.state != "done" for step in listed)
    return (
        order_state == "cancelled" or not states or (order_state == "not-begun" and states == {"unfinished"})
    )


def _of_the_order(entry: Entry, state: State | None) -> Entry:
    return entry._replace(state=state, status=entry.order_status or entry.status, finish=None, machine="")


def _leaves_nothing_to_do(states: list[State | None]) -> bool:
    return states[-1] == "cancelled" and all(state in CLOSED for state in states)
