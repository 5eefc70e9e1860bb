"""The format of saved work. Users store it, so keys may be added, and any other change needs a migration."""

from datetime import date
from typing import Any, Final, Literal

from pydantic import Field

from msched.model.fields import Amount, Name, Record, Tally
from msched.model.shifts import Calendar, Unit
from msched.problems.shop.jobs import ShopJob
from msched.problems.shop.replanning.news import Breakdown, Pin, StepReport
from msched.ui.visitor.page_state import RISK_SPREAD
from msched.ui.workspace.commands.replanning import FileUse
from msched.ui.workspace.corrections import BreakdownDraft, OrderDraft, ReportDraft
from msched.ui.workspace.inputs import JobSource

WORK_FORMAT: Final = 1
Part = Tally
"""The place in `SavedWork.parts` of a file or a scenario."""
Cells = list[list[str]]
MOST_STEPS = 5
"""Of Undo, and of Redo."""


class SavedFile(Record):
    name: str
    content: Part


class SavedChoices(Record):
    """How a file is to be read, and the files that go with it."""

    answers: dict[str, str] = Field(default_factory=dict)
    alike: int = 1
    columns: dict[str, tuple[str, ...]] = Field(default_factory=dict)
    further: list[SavedFile] = Field(default_factory=list, max_length=50)


class SavedUpload(Record):
    file: SavedFile
    choices: SavedChoices = SavedChoices()
    header: tuple[str, ...] | None = None
    dates: list[date] = Field(default_factory=list)


class SavedHabit(Record):
    header: tuple[str, ...]
    choices: SavedChoices


class SavedEdit(Record):
    base: Part
    has_own_times: bool = True
    """False where the base could be saved only with its times set to 0."""
    header: list[str] = Field(default_factory=list)
    purposes: list[str] = Field(default_factory=list)
    rows: Cells = Field(default_factory=list)
    is_edited: bool = False
    came_from: JobSource | None = None


class SavedCalendar(Record):
    entered: Calendar | None = None
    is_on: bool = False
    typed_shifts: str | None = None
    is_own: bool = False
    is_proposed: bool = False


class SavedEntries(Record):
    at: str = ""
    keep: Amount = 0.0
    down: tuple[Breakdown, ...] = ()
    progress: tuple[StepReport, ...] = ()
    cancelled: tuple[Name, ...] = ()
    added: tuple[ShopJob, ...] = ()
    pins: tuple[Pin, ...] = ()
    breakdown: BreakdownDraft = BreakdownDraft()
    report: ReportDraft = ReportDraft()
    rush: OrderDraft = OrderDraft()
    enquiry: OrderDraft = OrderDraft()


class SavedReplan(Record):
    entries: SavedEntries = SavedEntries()
    files: dict[FileUse, SavedUpload] = Field(default_factory=dict)
    held: Part | None = None
    """The scenario with the plan that the entries speak of."""
    held_title: str = ""


class SavedFollowed(Record):
    blocks: Part | None = None
    """In columns, as in a link. The rest of the page gives their scenario."""
    title: str = ""
    seconds: Amount = 0.0
    search: Literal["first", "further"] | None = None


class SavedAwaited(Record):
    settings: dict[str, str]
    list_id: str | None = None


class SavedPage(Record):
    source: JobSource = "sample"
    sample: str
    upload: SavedUpload | None = None
    habits: list[SavedHabit] = Field(default_factory=list, max_length=50)
    awaited: SavedAwaited | None = None
    scenario: Part | None = None
    shows_saved_plan: bool = False
    remark: str | None = None
    edit: SavedEdit | None = None
    settings: dict[JobSource, dict[str, Any]] = Field(default_factory=dict)
    machines: dict[JobSource, dict[str, Cells | None]] = Field(default_factory=dict)
    typed_intervals: dict[JobSource, Cells] = Field(default_factory=dict)
    set_aside: dict[JobSource, dict[str, Any]] = Field(default_factory=dict)
    has_own_rules: bool = True
    unit: Unit | None = None
    calendar: SavedCalendar = SavedCalendar()
    seed: Tally = 0
    options: dict[str, Any] = Field(default_factory=dict)
    time_limit: Amount = Field(gt=0)
    slow_time_limit: Amount = Field(gt=0)
    shown: list[str] | None = None
    shares_jobs: bool = False
    baselines: dict[str, Part] = Field(default_factory=dict)
    """Each is a scenario with its plan, like `own_order`."""
    compared_baseline: str | None = None
    own_order: Part | None = None
    picked_method: str | None = None
    """Or "own-order"."""
    followed_before: str | None = None
    plan: SavedFollowed | None = None
    """Older work has none."""
    lineage: str = ""
    is_borrowed: bool = False
    risk_spread: Tally = RISK_SPREAD.value
    shop_name: str = ""
    replan: SavedReplan | None = None
    earlier: list["SavedPage"] = Field(default_factory=list, max_length=MOST_STEPS)
    later: list["SavedPage"] = Field(default_factory=list, max_length=MOST_STEPS)
    """For Undo and Redo. In both, the last is the nearest."""
    before_adoption: "SavedPage | None" = None
    """Older work has this in place of `earlier`."""


class SavedWork(Record):
    work_format: Literal[1]
    pages: dict[str, SavedPage] = Field(default_factory=dict)
    """By problem."""
    list_lead: str | None = None
    calendar_lead: str | None = None
    """The pages whose list and calendar the others follow."""
    parts: list[str] = Field(default_factory=list)
    """Each is compressed with zlib, and written in Base64."""
