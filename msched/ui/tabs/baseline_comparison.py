"""A baseline against the current plan, with the search's own part in the difference taken out."""

from collections.abc import Iterator
from typing import NamedTuple

from msched.catalog.methods import BEST
from msched.model.result import Result
from msched.model.ties import is_lower
from msched.reports import baseline_changes
from msched.reports.search_luck import luck_note
from msched.reports.sureness_of_change import scale_for
from msched.studies.searching_on import Effort, fingerprint
from msched.studies.settling import Settling
from msched.ui.server.lanes import Work
from msched.ui.visitor.tab_states import HeldComparison
from msched.ui.visitor.view import View

_BASELINE, _NOW = "baseline", "now"
_SHARE_OF_THE_TIME_LIMIT = 0.25
_WAITING = "The difference is told once each plan has been tried as a start for the other…"
_MEASURING = "Repeated searches are checking whether that is chance…"
_SAME_SETTINGS = "No setting differs, so that comes from the search alone."


class Comparison(NamedTuple):
    verdict: str
    """Of the two plans as they are."""
    note: str = ""
    is_told: bool = True


def _are_searched(view: View, pinned: Result, current: Result) -> bool:
    """A rule's plan, or a saved one, is what it is. Only a search's plan stands for its settings."""
    searches = {method.name for method in view.state.family.methods if method.pace != "instant"}
    are_comparable = pinned.scenario.unit == current.scenario.unit
    is_picked = current.method in searches or view.is_searching
    return view.search is not None and are_comparable and pinned.method in searches and is_picked


def _held(view: View, pinned: Result) -> HeldComparison | None:
    held = view.state.baselines.comparison
    return held if held and held.pinned is pinned and held.key == view.trials_key else None


def _new_comparison(view: View, pinned: Result) -> HeldComparison:
    """What the last comparison found for the same baseline is kept."""
    last, workspace = view.state.baselines.comparison, view.workspace
    baseline = last.settling.plans[_BASELINE] if last and last.pinned is pinned else pinned
    seeds = view.state.known.seed_runs(workspace.limits.seconds, workspace.inputs.seed)
    plans = {_BASELINE: baseline, _NOW: view.plan}
    return HeldComparison(
        pinned, view.trials_key, Settling(plans, [(_BASELINE, _NOW)], 2 * [_BASELINE, _NOW], seeds)
    )


def settle(view: View, pinned: Result) -> None:
    """Keep the work for this comparison going."""
    state, workspace = view.state, view.workspace
    if not _are_searched(view, pinned, view.plan) or view.is_busy or view.is_about(pinned):
        return
    held = state.baselines.comparison = _held(view, pinned) or _new_comparison(view, pinned)
    settling, others = held.settling, view.known_plans

    def steps(work: Work) -> Iterator[None]:
        effort = Effort(
            _SHARE_OF_THE_TIME_LIMIT * workspace.limits.seconds, workspace.inputs.seed, work, work.workers
        )
        yield from settling.take(others, effort)
        yield from settling.run(effort)

    def progress() -> tuple[int, int]:
        return settling.is_traded + settling.is_done, 2

    news = tuple(map(fingerprint, settling.untried(others))) if settling.is_done else None
    if news or not settling.is_done:
        view.tracker.study(
            "Comparing with the baseline", (settling, news), state.family, [BEST], steps, progress
        )


def comparison_of(view: View, pinned: Result) -> Comparison:
    """It reads only plain state, since a report is made outside the page's run."""
    current = view.plan
    if view.is_about(pinned):
        is_searched = _are_searched(view, pinned, current) and is_lower(current.objective, pinned.objective)
        return Comparison(baseline_changes.verdict(pinned, current, _SAME_SETTINGS if is_searched else ""))
    if not _are_searched(view, pinned, current):
        return Comparison(baseline_changes.verdict(pinned, current))
    held = _held(view, pinned)
    if view.is_busy or held is None or not held.settling.is_traded:
        return Comparison(_WAITING, is_told=False)
    settling = held.settling
    if not settling.is_done:
        return Comparison(f"So far: {baseline_changes.verdict(pinned, current, _MEASURING)}")
    fair = settling.plans[_BASELINE], settling.plans[_NOW]
    difference = settling.difference(_BASELINE, _NOW, scale_for(*fair).measure)
    if luck := luck_note((pinned, current), fair, difference):
        return Comparison(baseline_changes.verdict(pinned, current, ""), luck)
    return Comparison(*baseline_changes.settled_verdict(pinned, current, difference))
