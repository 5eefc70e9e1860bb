"""From a saved plan, flags and further files to what has happened since."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, TypeVar

from msched.cli import targets
from msched.cli.hints import with_hint
from msched.cli.inputs import reading_answers
from msched.files.added_orders import read_added_orders
from msched.files.disk import read_bytes
from msched.files.matching.names import ShopNames
from msched.files.meaning.sources import File
from msched.files.moments import duration_of
from msched.files.options import MissingColumn, NeedsCalendar, Question, ReadOptions
from msched.files.progress import ProgressReading, read_progress
from msched.files.roles import ROLE_OF_OPTION, option_of
from msched.files.scenarios import is_scenario, parse_scenario
from msched.model.errors import InputError
from msched.model.result import Result
from msched.model.text import quoted
from msched.problems.shop.jobs import ShopJob
from msched.problems.shop.problem import Shop
from msched.problems.shop.replanning.knowledge import job_named, require_machine
from msched.problems.shop.replanning.news import Breakdown
from msched.studies import solving
from msched.studies.converting import to_shop

Read = TypeVar("Read")
_NO_CALENDAR = (
    "The scenario has none: write working times, or save it with one, as in "
    "msched solve plan.json --start 2027-01-04T06:00 --shifts one --out dated.json."
)


class PlanInputs:
    """Everything here is read and checked without solving, but for `plan`."""

    def __init__(
        self,
        path: Path,
        add: Sequence[Path] = (),
        progress: Sequence[Path] = (),
        flags: dict[str, Any] | None = None,
    ) -> None:
        content = read_bytes(path)
        if not is_scenario(content, path.name):
            raise InputError(
                f"'{path}' is no scenario. Make one of a job list first: "
                "msched solve LIST --problem shop --out plan.json."
            )
        self._problem = parse_scenario(content)
        self._saved = solving.saved_plan(self._problem)
        self._add, self._progress, self._answers = add, progress, reading_answers(flags or {})
        self._files = (
            {path: "scenario"} | dict.fromkeys(add, "job list") | dict.fromkeys(progress, "progress")
        )
        self.shop = to_shop(self._problem)
        self._names = ShopNames(self.shop)
        self.notes: list[str] = []

    def plan(self, time_limit: float | None, seed: int, workers: int | None) -> Result:
        """Of the scenario's own problem."""
        if self._saved:
            return self._saved
        self.notes.insert(0, "The scenario has no saved plan, so it was solved first.")
        return solving.solve(self._problem, time_limit=time_limit, seed=seed, workers=workers)

    def require_fit_for(self, target: Path | None) -> None:
        targets.require_dates(target, self.shop, remedy="Choose another ending.")
        targets.protect_files(target, self._files)

    def added(self) -> tuple[ShopJob, ...]:
        if not self._add:
            return ()
        reading = self._read(read_added_orders, self._add, self._progress)
        self.notes += (f"In {_titles(self._add)}: {note}" for note in reading.notes)
        return reading.jobs

    def progress(self) -> ProgressReading:
        if not self._progress:
            return ProgressReading((), (), (), [])
        reading = self._read(read_progress, self._progress, self._add)
        self.notes += (f"In {_titles(self._progress)}: {note}" for note in reading.notes)
        return reading

    def _read(
        self,
        read: Callable[[list[File], Shop, ReadOptions], Read],
        paths: Sequence[Path],
        others: Sequence[Path],
    ) -> Read:
        files = [File(path.name, read_bytes(path)) for path in paths]
        if scenario := next((file for file in files if is_scenario(file.content, file.name)), None):
            raise InputError(f"{quoted(scenario.name)} is a scenario. Give a list, as CSV or a workbook.")
        answers = _answers_for(self._answers, paths, others)
        if paths is not self._progress:
            answers.pop(option_of("finish"), None)
        # As in every command, the higher end of a numbered priority is the urgent one.
        options = ReadOptions(urgent="highest").answered(**answers)
        try:
            return read(files, self.shop, options)
        except InputError as error:
            text = f"{error} {_NO_CALENDAR}" if isinstance(error, NeedsCalendar) else with_hint(error)
            is_about_a_column = isinstance(error, Question | MissingColumn) and _is_by_file(error.option)
            if others and (is_about_a_column or str(error).startswith("There is no ")):
                name = (paths if is_about_a_column else others)[0].name
                text += f" An answer is for one file alone with its name in front, as in '{name}!NAME'."
            raise InputError(f"In {_titles(paths)}: {text}") from None

    def breakdown(self, text: str) -> Breakdown:
        machine, equals, duration = text.rpartition("=")
        if not equals or self._names.machines.has(text):
            raise InputError(f"--down {quoted(text)} has no duration. Write it like --down 'Mill 1=3'.")
        machine = self._names.machines.one(machine) or machine.strip()
        require_machine(self.shop, machine)
        return Breakdown(machine=machine, duration=self.duration(duration, f"--down {quoted(text)}"))

    def duration(self, text: str, flag: str) -> float:
        try:
            return duration_of(text, self.shop)
        except InputError as error:
            raise InputError(f"{flag}: {error}") from None

    def order(self, text: str) -> str:
        return job_named({job.name: job for job in self.shop.jobs}, self._names.orders.one(text) or text).name

    def step(self, text: str, added: Sequence[ShopJob]) -> tuple[str, int | None]:
        """Of "4101" or "4101:2". An order's name may hold a colon itself."""
        jobs = {job.name: job for job in (*self.shop.jobs, *added)}
        name, _, number = text.rpartition(":")
        has_step = name and number.strip().isdecimal() and len(number) < 10 and text not in jobs
        name, step = (name, int(number)) if has_step else (text, None)
        if step == 0:
            raise InputError(f"--next {quoted(text)} names step 0. Steps count from 1.")
        return job_named(
            jobs, name if name in jobs else self._names.orders.one(name) or name, step
        ).name, step


def _titles(paths: Sequence[Path]) -> str:
    return " and ".join(quoted(path.name) for path in paths)


def _is_by_file(option: str) -> bool:
    return option == "sheet" or option in ROLE_OF_OPTION


def _answers_for(answers: dict[str, Any], paths: Sequence[Path], others: Sequence[Path]) -> dict[str, Any]:
    """A column or a sheet such as "rush.csv!Hours" is for that file alone."""

    def own(key: str) -> str | None:
        file, mark, rest = key.partition("!")
        if mark and file in (path.name for path in paths):
            return rest if len(paths) == 1 else key
        return None if mark and file in (path.name for path in others) else key

    kept = {option: answer for option, answer in answers.items() if not _is_by_file(option)}
    for option in answers.keys() & ROLE_OF_OPTION.keys():
        if keys := [*filter(None, map(own, answers[option]))]:
            kept[option] = keys
    for sheet in filter(None, map(own, answers.get("sheet", ()))):
        kept["sheet"] = sheet
    return kept
