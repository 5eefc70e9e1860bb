"""The samples that ship with the dashboard."""

from pathlib import Path

from msched.catalog.family import Family
from msched.files.scenarios import load
from msched.model.problem import Problem

_PACKAGE = Path(__file__).parents[1]
DASHBOARD_FOLDER = _PACKAGE / "dashboard" if (_PACKAGE / "dashboard").is_dir() else _PACKAGE.parent
"""Where `app.py` and `sample_data` are: inside an installed wheel, or at the top of a clone."""


def load_sample(family: Family, name: str) -> Problem:
    return load(DASHBOARD_FOLDER / "sample_data" / f"{family.slug}_{name}.json")
