"""Lists of small dataclasses as arrays of records, so that one function can read both: `steps[3].setup`."""

import dataclasses
from collections.abc import MutableSequence, Sequence
from operator import attrgetter
from typing import Any, TypeVar, cast

import numpy as np

Entry = TypeVar("Entry")


def record_type(kind: Any) -> np.dtype[Any]:
    """Every field is a float or a whole number."""
    fields = [
        (field.name, np.float64 if field.type is float else np.int64) for field in dataclasses.fields(kind)
    ]
    return np.dtype(fields, align=True)


def as_array(kind: type[Entry], entries: Sequence[Entry]) -> MutableSequence[Entry]:
    if kind is int:
        return cast(MutableSequence[Entry], np.array(entries, np.int64))
    dtype = record_type(kind)
    return cast(MutableSequence[Entry], np.array(list(map(attrgetter(*dtype.names or ()), entries)), dtype))


def blank_array(kind: type[Entry], count: int) -> MutableSequence[Entry]:
    return cast(MutableSequence[Entry], np.zeros(count, np.int64 if kind is int else record_type(kind)))
