"""The plan and the moment that a planner's entries speak of."""

from dataclasses import dataclass

from msched.files.moments import moment_of
from msched.model.errors import InputError
from msched.model.result import Result
from msched.problems.shop.problem import Shop
from msched.studies.replanning import shop_of
from msched.ui.tabs.replan.controls import Field
from msched.ui.tabs.replan.moments import moment_input, usual_moment
from msched.ui.visitor.tab_states import ReplanState
from msched.ui.visitor.view import View
from msched.ui.workspace.commands.replanning import change_draft, set_time
from msched.ui.workspace.corrections import Corrections, Drafts, FormName


@dataclass(frozen=True)
class Basis:
    view: View
    plan: Result
    """Before the corrections."""
    moment: str
    """As it was entered. It may be wrong. With the first correction it stops following the real clock."""

    @property
    def state(self) -> ReplanState:
        return self.view.state.replan

    @property
    def corrections(self) -> Corrections:
        return self.view.workspace.corrections

    @property
    def drafts(self) -> Drafts:
        return self.view.workspace.drafts

    @property
    def shop(self) -> Shop:
        return shop_of(self.plan)

    @property
    def at(self) -> float:
        return moment_of(self.moment, self.shop)

    @property
    def likely_at(self) -> float:
        """For defaults, which a form needs even while the moment is wrong."""
        try:
            return max(self.at, self.shop.now)
        except InputError:
            return self.shop.now

    def field(self, form: FormName, name: str) -> Field:
        page = self.view.state
        return Field(
            f"replan:{form}:{name}",
            lambda: getattr(getattr(page.workspace.drafts, form), name),
            lambda value: page.do(change_draft, form, lambda draft: draft.with_fields(**{name: value})),
        )


def waits_for_a_choice(view: View) -> bool:
    """Whether the corrections were entered for another scenario."""
    return bool(view.workspace.corrections.count and not view.workspace.held)


def moment_inputs(view: View) -> Basis:
    page, plan = view.state, (view.workspace.held or view.followed).result
    labels = ("Today", "Time now") if plan.scenario.calendar else ("Time now", "")
    field = Field("replan:at", lambda: page.workspace.corrections.at, page.action(set_time))
    return Basis(view, plan, moment_input(labels, field, plan, usual_moment(plan)))
