"""One visitor's work in progress. Each run of a page says what it still wants; the rest is cancelled."""

import time
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple, TypeVar

import streamlit as st

from msched.catalog.family import Family
from msched.catalog.methods import ON_TIME, Method
from msched.model.errors import InputError
from msched.model.problem import Problem
from msched.model.text import rounded
from msched.studies.comparing import Outcome, attempt
from msched.ui.server.host_limits import limit
from msched.ui.server.lanes import Work
from msched.ui.server.outcome_cache import OUTCOMES
from msched.ui.visitor.visitor_state import visitor_state

_SETTLE_SECONDS = 1.0
"""Slow work starts only once the sliders have rested this long, or for as long as it may take."""
QUICK_GRACE_SECONDS = 0.25
"""How long a run of the page waits for a quick method."""
_POLL_SECONDS = 0.4
_STUDY_GRACE_SECONDS = 0.3
"""A study or an answer that ends this soon is drawn once, whole."""

Answer = TypeVar("Answer")


class Seen(NamedTuple):
    """Work as one run of the page saw it."""

    is_done: bool
    output: Any = None


class WorkTracker:
    def __init__(self) -> None:
        self._begun = time.monotonic()
        self._wanted: set[str] = set()
        self._shown_done: set[str] = set()
        self._answers: set[str] = set()
        self._time_limits: dict[str, float] = {}
        self._announcements_drawn: dict[str, int] = {}
        self._progress: dict[str, Callable[[], tuple[int, int]]] = {}

    @property
    def _slots(self) -> dict[str, Work]:
        return visitor_state().work

    def solve(
        self,
        family: Family,
        method: Method,
        problem: Problem,
        digest: str,
        seconds: float,
        seed: int,
        options: Mapping[str, Any],
    ) -> Work:
        own = {option.name: options.get(option.name, option.value) for option in method.options}
        key = (digest, method.name, seconds, seed, tuple(own.items()))

        def action(work: Work) -> Outcome:
            outcome = attempt(
                problem, method.name, seconds, seed,
                options=own, cancel=work, on_progress=work.report, workers=work.workers(),
            )  # fmt: skip
            if not work.is_set():
                OUTCOMES.put(key, outcome)
            return outcome

        self._time_limits[method.name] = seconds
        is_put_off = method.name == ON_TIME and self._took_long(method.name)
        work = self._place(method.name, Work(key, method.pace, method.label, family, [method], action))
        if work.state == "new":
            if reason := method.refusal(problem):
                work.finish(Outcome(method.name, reason=reason))
            elif known := OUTCOMES.get(key):
                work.finish(known)
            elif method.pace != "slow" and not work.is_cold and not is_put_off:
                work.start()
        return work

    def _took_long(self, slot: str) -> bool:
        """Such work would only hold up the page, so it starts once the page is drawn."""
        held, long_slots = self._slots.get(slot), visitor_state().long_slots
        if held is not None and (seconds := held.seconds_run) is not None:
            if seconds > QUICK_GRACE_SECONDS:
                long_slots.add(slot)
            elif held.state == "done":
                long_slots.discard(slot)
        return slot in long_slots

    def follow(self, slot: str, work: Work, grace: float = 0) -> Seen:
        """Keep work running that leaves its finds elsewhere. The page runs again whenever it announces one.

        Work that is not waited for starts only once the page is drawn.
        """
        work = self._place(slot, work)
        if grace and not work.is_cold:
            work.start()
            work.wait_for_news(grace)
        self._announcements_drawn[slot] = work.announcements
        return Seen(True, work.output) if self.is_done(slot) else Seen(False)

    def is_running(self, slot: str) -> bool:
        return slot in self._slots and self._slots[slot].state == "running"

    @property
    def is_idle(self) -> bool:
        """Whether the page would not run again by itself."""
        return not self._wanted - self._shown_done

    def study(
        self,
        title: str,
        key: Hashable,
        family: Family,
        methods: Sequence[str],
        steps: Callable[[Work], Iterator[Any]],
        progress: Callable[[], tuple[int, int]],
    ) -> bool:
        """Keep a sweep or the like running, for the host's time at most. Returns whether it still is."""

        def action(work: Work) -> None:
            for _ in steps(work):
                if time.monotonic() - work.started > limit("MAX_STUDY_SECONDS"):
                    return

        work = self._place(
            title, Work(key, "study", title, family, [family.method(m) for m in methods], action)
        )
        self._progress[title] = progress
        if not work.is_cold:
            work.start()
            work.wait_until_aged(_STUDY_GRACE_SECONDS)
        return not self.is_done(title)

    def answer(
        self,
        title: str,
        key: Hashable,
        family: Family,
        methods: Sequence[Method],
        action: Callable[[Work], Answer],
    ) -> Answer | None:
        """The result of one quick job, or None while it runs. `methods` are those whose kernels it needs.

        An InputError of the action is raised here, in every run with that key.
        """

        def answer_or_refusal(work: Work) -> Answer | InputError:
            try:
                return action(work)
            except InputError as fault:
                return fault

        work = self._place(title, Work(key, "quick", title, family, methods, answer_or_refusal))
        self._answers.add(title)
        if not work.is_cold:
            work.start()
            work.wait_until_aged(_STUDY_GRACE_SECONDS)
        if not self.is_done(title):
            return None
        output: Answer | InputError = work.output
        if isinstance(output, InputError):
            raise output.with_traceback(None)
        return output

    def is_done(self, slot: str) -> bool:
        """Ask once per run: work that ends later makes the page run again."""
        work = self._slots[slot]
        if work.state != "done":
            return False
        if work.failure is not None:
            del self._slots[slot]  # The next run tries again.
            raise work.failure
        self._shown_done.add(slot)
        return True

    def _place(self, slot: str, work: Work) -> Work:
        self._wanted.add(slot)
        held = self._slots.get(slot)
        if held is not None and held.key == work.key and not held.is_set():
            held.touch()
            return held
        if held is not None:
            held.cancelled = True
        self._slots[slot] = work
        return work

    def close(self, has_plan: bool = False) -> None:
        """Cancel what this run did not ask for, and show progress until the rest is done."""
        for slot in self._slots.keys() - self._wanted:
            self._slots.pop(slot).cancelled = True
        if not self.is_idle:
            self._drawn_at = time.monotonic()
            self._is_first_look = True
            st.fragment(self._watch, run_every=_POLL_SECONDS)()
        elif self._wanted or has_plan:
            st.caption("All methods have finished.")

    def _watch(self) -> None:
        pending = {
            slot: work for slot, work in self._slots.items() if slot in self._wanted - self._shown_done
        }
        if not self._is_first_look:
            self._await_an_answer(pending)
        busy = {slot: work for slot, work in pending.items() if work.state != "done"}
        for slot, work in pending.items():
            work.touch()
            age = time.monotonic() - work.created
            rested = age > _SETTLE_SECONDS
            # One slow run at a time, so that a visitor never holds the whole lane.
            has_turn = not any(
                other.lane == "slow" and other.state not in ("new", "done") for other in busy.values()
            )
            # What keeps a core busy waits for the first poll, which comes once the browser has drawn the page.
            is_long = work.lane == "search" or slot in visitor_state().long_slots
            is_greedy = is_long and work.created >= self._begun
            may_start = rested or not self._is_first_look or not is_greedy
            if work.lane == "slow":
                may_start = has_turn and (
                    rested or (age > self._time_limits[slot] and not self._is_first_look)
                )
            if may_start:
                work.start()
        # Redrawing is dear, so slow results and a study's points are gathered for a while first.
        urgent = not busy or any(work.lane != "slow" for slot, work in pending.items() if slot not in busy)
        urgent |= any(
            work.announcements > self._announcements_drawn.get(slot, 0) for slot, work in busy.items()
        )
        news = len(busy) < len(pending) or any(
            work.lane == "study" and work.state == "running" for work in busy.values()
        )
        if not self._is_first_look and (urgent or (news and time.monotonic() - self._drawn_at > 2)):
            st.rerun()
        self._is_first_look = False
        share, text = self._status(busy)
        with st.container(horizontal=True, vertical_alignment="center"):
            st.progress(share, width=90)
            st.caption(text)

    def _await_an_answer(self, pending: dict[str, Work]) -> None:
        """Someone is waiting for it, so it is drawn when it comes and not at the next poll."""
        for slot in self._answers & pending.keys():
            if pending[slot].state == "running":
                pending[slot].finished.wait(0.9 * _POLL_SECONDS)
                return

    def _status(self, busy: dict[str, Work]) -> tuple[float, str]:
        share = 1 - len(busy) / len(self._wanted)
        begun = [work for work in busy.values() if work.lane != "slow" or work.state != "new"]
        if any(work.awaits_compiling for work in begun):
            return share, "The faster solver is warming up, once. Its plan will fill in here."
        if not busy:
            return share, "Drawing…"
        slot, work = min(busy.items(), key=lambda item: _status_rank(item[1]))
        if work.state == "waiting" and time.monotonic() - work.created > 2 * _SETTLE_SECONDS:
            return share, f"{work.title}: waiting for a free solver, since the server is busy."
        if slot in self._progress:
            done, total = self._progress[slot]()
            return done / max(total, 1), f"{work.title}: {done:,} of {total:,} done."
        found = (
            f", {rounded(work.progress.objective)} so far"
            if work.progress and work.progress.objective
            else ""
        )
        elapsed = f" for {time.monotonic() - work.started:.0f} s" if work.state == "running" else ""
        return share, f"{work.title}: working{elapsed}{found}."


def _status_rank(work: Work) -> tuple[bool, bool, bool]:
    """Lowest for the work that the status line should be about."""
    return work.lane == "slow", work.state != "running", work.state == "new"
