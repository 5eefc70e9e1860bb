"""The problems. Every folder here declares one, as `FAMILY` in its `family` module."""

import functools
import importlib
import pkgutil

from msched.catalog.family import Family
from msched.model.errors import InputError
from msched.model.text import listing, quoted


@functools.cache
def families() -> dict[str, Family]:
    found: list[Family] = [
        importlib.import_module(f"{__name__}.{module.name}.family").FAMILY
        for module in pkgutil.iter_modules(__path__)
    ]
    return {family.name: family for family in sorted(found, key=lambda family: family.menu_position)}


def family_named(name: object) -> Family:
    if not isinstance(name, str) or name not in families():
        fault = "The key 'problem' is missing" if name is None else f"There is no problem {quoted(name)}"
        raise InputError(f"{fault}. Use {listing(list(families()), 'or')}.")
    return families()[name]
