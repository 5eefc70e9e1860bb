"""Scenario files."""

import json
from collections import Counter
from collections.abc import Mapping
from os import PathLike
from typing import Any

from msched.files.cells.decoding import decode
from msched.files.disk import read_bytes, write_bytes
from msched.model.errors import InputError
from msched.model.limits import MAX_FILE_BYTES, check_file_size
from msched.model.problem import Data, Problem, require_known_format
from msched.model.result import Result
from msched.model.text import quoted
from msched.problems import family_named


def from_dict(data: Mapping[str, Any]) -> Problem:
    """The problem that a scenario describes.

    Args:
        data: The keys of a scenario file. Its `problem` chooses the class, which documents the others.

    Raises:
        InputError: A key is unknown or missing, or a value is impossible.
    """
    if not isinstance(data, Mapping) or not all(isinstance(key, str) for key in data):
        raise InputError("A scenario is an object with the keys 'format', 'problem' and 'jobs'.")
    require_known_format(data)
    return family_named(data.get("problem")).model(**data)


def load(path: str | PathLike[str]) -> Problem:
    """The problem in a scenario file.

    Args:
        path: A JSON file of up to 10 MB, as `save` or the dashboard writes it.

    Raises:
        InputError: The file cannot be read, or holds no valid scenario.
    """
    return parse_scenario(read_bytes(path))


def save(path: str | PathLike[str], problem: Problem, plan: Result | None = None) -> None:
    """Write a scenario file.

    Args:
        path: Where to write. A file that is already there is replaced once the new one is whole.
        problem: The scenario.
        plan: A result to store with it, which `saved_plan` gives back.

    Raises:
        InputError: The file cannot be written, or would be too large to open again.
    """
    write_bytes(path, scenario_bytes(problem, plan))


def is_scenario(content: bytes, file_name: str = "") -> bool:
    past_any_mark = content[:200].strip(b" \t\r\n\0\xef\xbb\xbf\xff\xfe")
    return file_name.lower().endswith(".json") or past_any_mark.startswith(b"{")


def parse_scenario(content: bytes) -> Problem:
    check_file_size(len(content))
    try:
        data = json.loads(decode(content)[0], object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(
            f"The scenario is not valid JSON: {error.msg} at {place}. Correct it there."
        ) from None
    except InputError:
        raise
    except (ValueError, RecursionError):
        raise InputError("The scenario is nested too deeply, or holds a number that is too long.") from None
    return from_dict(data)


def _without_repeats(pairs: list[tuple[str, Any]]) -> Data:
    entries = dict(pairs)
    if len(entries) < len(pairs):
        [(repeated, _)] = Counter(key for key, _ in pairs).most_common(1)
        raise InputError(f"The key {quoted(repeated)} appears twice in one object. Remove one of them.")
    return entries


def scenario_bytes(problem: Problem, plan: Result | None = None) -> bytes:
    """A scenario file with a line for each job, machine and block."""

    def lines(value: Any, indent: str) -> str:
        if isinstance(value, list) and value and isinstance(value[0], dict):
            return (
                "[\n"
                + ",\n".join(f"{indent} {json.dumps(v, ensure_ascii=False)}" for v in value)
                + f"\n{indent}]"
            )
        if isinstance(value, dict) and ("jobs" in value or "blocks" in value):
            entries = (f'{indent} "{key}": {lines(entry, indent + " ")}' for key, entry in value.items())
            return "{\n" + ",\n".join(entries) + f"\n{indent}}}"
        return json.dumps(value, ensure_ascii=False)

    data = problem.to_dict() | ({"plan": plan.to_dict()} if plan else {})
    content = f"{lines(data, '')}\n".encode()
    if len(content) > MAX_FILE_BYTES:
        raise InputError(
            "The scenario would pass the limit of 10 MB and could not be opened. Save it without a plan."
        )
    return content
