"""A workspace with those before and after it, for Undo and Redo."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

from msched.model.limits import MAX_FILE_BYTES
from msched.model.result import Result
from msched.ui.workspace.applying import Command, apply, settled_on, with_found
from msched.ui.workspace.plans import Plan, is_about
from msched.ui.workspace.workspace import Workspace

_MOST_STEPS, _FEWEST_STEPS, _MOST_BLOCKS = 50, 3, 4000
_MOST_FILE_BYTES = 2 * MAX_FILE_BYTES
_SETTINGS = "the settings"


@dataclass(frozen=True)
class History:
    current: Workspace
    earlier: tuple[Workspace, ...] = ()
    later: tuple[Workspace, ...] = ()
    """In both, the last is the nearest."""

    def after(self, command: Command) -> Self:
        """Typing in a form is no step of its own."""
        before = self.current
        changed = self._with_recalled_plan(apply(before, command))
        if replace(changed, drafts=before.drafts) == before:
            return replace(self, current=changed)
        return self.followed_by(changed)

    def followed_by(self, workspace: Workspace) -> Self:
        earlier = (*self.earlier, lean(self.current))
        size = max((len(each.plan.result.blocks) for each in earlier if each.plan), default=1)
        room = min(max(_MOST_BLOCKS // max(size, 1), _FEWEST_STEPS), _MOST_STEPS)
        kept = thinned(earlier, workspace, room)
        while len(kept) > 1 and _file_bytes(kept) > _MOST_FILE_BYTES:
            kept = kept[1:]
        return type(self)(workspace, kept)

    def with_found(self, asked: Workspace, found: Result, is_final: bool) -> Self:
        """A search is part of the command that started it."""
        return replace(self, current=with_found(self.current, asked, found, is_final))

    def undone(self) -> Self:
        if not self.earlier:
            return self
        return type(self)(self.earlier[-1], self.earlier[:-1], (*self.later, lean(self.current)))

    def redone(self) -> Self:
        if not self.later:
            return self
        return type(self)(self.later[-1], (*self.earlier, lean(self.current)), self.later[:-1])

    def _with_recalled_plan(self, workspace: Workspace) -> Workspace:
        """Going back to a setting, or to a method, goes back to the plan that it had."""
        if workspace.search != "first":
            return workspace
        for old in (self.current, *reversed(self.earlier)):
            if old.plan and not old.search and _answers(old, old.plan, workspace):
                return settled_on(workspace, old.plan)
        return workspace


def _answers(old: Workspace, plan: Plan, new: Workspace) -> bool:
    is_the_method = plan.result.method == new.follows and not plan.title
    is_corrected = old.corrections.held or new.corrections.held
    return (
        (old.follows == new.follows or is_the_method)
        and (old.limits, old.inputs.seed) == (new.limits, new.inputs.seed)
        and (not is_corrected or old.corrections == new.corrections)
        and is_about(plan.result, new.scenario)
    )


def _file_bytes(steps: Sequence[Workspace]) -> int:
    """A file that several steps share counts once."""
    uploads = (
        upload
        for step in steps
        for upload in (step.inputs.upload, step.corrections.export, *step.drafts.files.values())
    )
    return sum({id(file.content): len(file.content) for own in uploads if own for file in own.files}.values())


def lean(workspace: Workspace) -> Workspace:
    """Without what was worked out from its inputs."""
    return replace(workspace, inputs=replace(workspace.inputs), notice=None)


def thinned(steps: Sequence[Workspace], current: Workspace, room: int) -> tuple[Workspace, ...]:
    """Moves of sliders merge first, the oldest first, so that they cannot push an upload out of reach."""
    if len(steps) <= room:
        return tuple(steps)
    path = [*steps, current]
    is_slider = [changed_part(*path[place : place + 2]) == _SETTINGS for place in range(len(steps))]
    merging = [place for place in range(1, len(steps) - 1) if is_slider[place - 1] and is_slider[place]]
    gone = set(merging[: len(steps) - room])
    kept = [step for place, step in enumerate(steps) if place not in gone]
    return tuple(kept[len(kept) - room :])


def changed_part(one: Workspace, other: Workspace) -> str:
    """The weightiest difference, in words."""
    first, second = one.inputs, other.inputs
    if one.corrections.is_begun and not other.corrections.is_begun and first.scenario is not second.scenario:
        return "the adopted plan"
    lists = [(own.source, own.sample_name, own.upload, own.scenario, own.edit) for own in (first, second)]
    parts = {
        "the job list": lists[0] != lists[1],
        "the unit or the calendar": (first.unit, first.calendar) != (second.unit, second.calendar),
        "the machines": replace(first.tuning, settings={}, set_aside={})
        != replace(second.tuning, settings={}, set_aside={}),
        _SETTINGS: (first, one.limits) != (second, other.limits),
        "the corrections": one.corrections != other.corrections,
        "the baselines": one.baselines != other.baselines,
    }
    return next((part for part, differs in parts.items() if differs), "the plan")
