"""What the releases 8cf50db and d6e5a0d did, as recorded in `tests/data/released`.

Add to the records, but never change one. These tests use only what the docs promise, so that they hold
however the code is arranged.
"""

import json
from pathlib import Path

import pytest

DATA = Path(__file__).parents[1] / "data"
RELEASED = DATA / "released"


def records(name):
    return [json.loads(line) for line in (RELEASED / f"{name}.jsonl").read_text("utf-8").splitlines()]


def assert_holds(found, released, path="output"):
    """A later release may add keys. The released ones keep their values."""
    if isinstance(released, dict):
        for key, value in released.items():
            assert key in found, f"{path} lost the key {key}"
            assert_holds(found[key], value, f"{path}.{key}")
    elif isinstance(released, list):
        assert len(found) == len(released), path
        for index, (entry, value) in enumerate(zip(found, released, strict=True)):
            assert_holds(entry, value, f"{path}[{index}]")
    elif released is None or isinstance(released, str | bool):
        assert found == released, path
    else:
        assert found == pytest.approx(released, rel=1e-9, abs=1e-12), path


def assert_same_blocks(found, released):
    """Blocks that start together may come in any order."""

    def in_order(blocks):
        return sorted(blocks, key=lambda b: (b["machine"], b["start"], b["end"], b["kind"], b["job"] or ""))

    assert_holds(in_order(found), in_order(released), "blocks")
