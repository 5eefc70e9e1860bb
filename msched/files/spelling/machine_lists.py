"""Several machines in one cell."""

import re
from collections.abc import Collection

_NAME = re.compile(r'\s*(?:"((?:[^"]|"")+)"\s*(?:[,;|]|$)|([^,;|\n，、]+)[,;|\n，、]?)')  # noqa: RUF001
_OR = re.compile(r"\s+(?:or|oder|ou|/)\s+|(?<=\d)/(?=[^\W\d])", re.IGNORECASE)
_THEN = re.compile(r"\w\s*(?:->|→|>)\s*\w")


def machines_in(cell: str) -> list[str]:
    """They are parted by commas, semicolons, bars or "or". A name that holds one of these stands in quotes."""
    names = []
    for inside, bare in _NAME.findall(cell):
        names += [inside.replace('""', '"')] if inside else [name.strip() for name in _OR.split(bare)]
    return [name for name in names if name]


def is_route(cell: str) -> bool:
    """Such as "Saw > Mill"."""
    return any(_THEN.search(bare) and "<" not in bare for _, bare in _NAME.findall(cell))


def machines_cell(names: Collection[str]) -> str:
    def is_plain(name: str) -> bool:
        return '"' not in name and machines_in(name) == [name] and not is_route(name)

    return ", ".join(name if is_plain(name) else '"' + name.replace('"', '""') + '"' for name in names)
