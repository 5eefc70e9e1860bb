"""Finding the column that names the jobs."""

from enum import IntEnum, auto

from msched.files.columns.assignment import Columns
from msched.files.columns.times import has_headed_time
from msched.files.spelling import headers

_FEWEST_INDEXED_AMONG_TIMES = 4


class _Claim(IntEnum):
    """A column's claim to name the jobs, the strongest first."""

    JOB = auto()
    LOOSE_JOB = auto()
    LABEL = auto()
    LOOSE_LABEL = auto()
    NUMBER = auto()
    TEXT = auto()
    OPERATION = auto()
    INDEX = auto()
    CODE = auto()


def take_name(columns: Columns, has_steps: bool, numbers_may_be_times: bool) -> None:
    """`has_steps` says that a job may have several rows."""
    claims = {c: claim for c in columns.free() if (claim := _claim(columns, c, numbers_may_be_times))}
    claims = dict(sorted(claims.items(), key=lambda entry: entry[1]))
    if claims and "name" not in columns.chosen:
        columns.take("name", (_name_of_steps if has_steps else _unique_name)(columns, claims))


def _claim(columns: Columns, column: int, numbers_may_be_times: bool) -> _Claim | None:
    evidence = columns.evidence[column]
    if not any(columns.table.cells(column)):
        return None
    if evidence.role == "job":
        return _Claim.JOB if evidence.is_exact else _Claim.LOOSE_JOB
    if evidence.role in ("part", "label"):
        return _Claim.LABEL if evidence.is_exact else _Claim.LOOSE_LABEL
    if evidence.role == "number":
        return _Claim.NUMBER
    if len(columns.evidence) == 1 or evidence.is_empty:
        return None
    if evidence.role == "operation":
        return _Claim.OPERATION
    # A corner such as "Time" or "Hours" heads the names of a matrix.
    if evidence.holds_words and (evidence.is_unknown or (column == 0 and evidence.role is None)):
        return _Claim.TEXT if column == 0 or not numbers_may_be_times else None
    if _is_index(columns, column, numbers_may_be_times):
        return _Claim.INDEX
    is_code = evidence.is_unknown and evidence.holds_codes and evidence.is_unique
    return _Claim.CODE if is_code and has_headed_time(columns) else None


def _is_index(columns: Columns, column: int, numbers_may_be_times: bool) -> bool:
    evidence, table = columns.evidence[column], columns.table
    if column != 0 or evidence.role not in (None, "step") or headers.names_a_machine(evidence.heading):
        return False
    if table.header and not evidence.heading:
        return not evidence.holds_dates
    if numbers_may_be_times and (
        len(table.rows) < _FEWEST_INDEXED_AMONG_TIMES or table.rows[0].cells[0] > "1"
    ):
        return evidence.is_padded
    return evidence.is_padded or evidence.is_counter


def _unique_name(columns: Columns, claims: dict[int, _Claim]) -> int:
    """Under a header that says "job", repeats are a slip unless another column looks like the jobs' numbers."""
    best, evidence = next(iter(claims)), columns.evidence
    unique = [
        column
        for column, claim in claims.items()
        if evidence[column].is_unique
        and (claims[best] != _Claim.JOB or claim <= _Claim.NUMBER or evidence[column].holds_codes)
    ]
    if evidence[best].is_unique or not unique:
        return best
    titles = columns.titles([best]), columns.titles(unique[:1])
    columns.table.notes.caution("{} repeats, so the jobs are named from {}.".format(*titles))
    return unique[0]


def _name_of_steps(columns: Columns, claims: dict[int, _Claim]) -> int:
    """Here a row's own number is unique, and a job's name may repeat."""
    best, evidence = next(iter(claims)), columns.evidence
    if claims[best] <= _Claim.LOOSE_JOB:
        return best
    repeating = [c for c, claim in claims.items() if claim <= _Claim.TEXT and not evidence[c].is_unique]
    steps = [evidence[column] for column in (*columns.all("step"), *columns.fitting("step"))]
    if any(step.distinct > 1 and not step.is_counter for step in steps):
        return next(iter(repeating), best)
    codes = [
        column
        for column, claim in claims.items()
        if claim != _Claim.OPERATION and evidence[column].is_unique and evidence[column].holds_codes
    ]
    if evidence[best].is_counter and repeating and claims[repeating[0]] <= _Claim.LABEL:
        columns.ask_which("name", [best, repeating[0]])
    elif best in repeating and codes:
        columns.ask_which("name", [best, *codes])
    return best
