"""Whether a column that no solver reads describes the whole order, or each of its steps."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence

from msched.files.meaning.lines import Line
from msched.files.spelling import vocabulary
from msched.model.orders import Info

_OF_AN_ORDER = ("name", "due", "release", "weight", "priority", "family", "part", "quantity")

Route = Sequence[Sequence[Line]]
"""The lines of each step of one order."""


def titles_of_steps(routes: Iterable[Route]) -> set[str]:
    """The columns in which some order's steps differ.

    Some lists write an order's own cells on its first row alone. There, empty cells below it are no difference.
    """
    routes = [route for route in routes if len(route) > 1]
    is_written_once = any(map(_has_cells_on_the_first_row_alone, routes))
    titles = set()
    for route in routes:
        first, *later = ({entry for line in lines for entry in line.info} for lines in route)
        for own in later:
            filled = {title for title, _ in own}
            titles |= {title for title, _ in first ^ own if title in filled or not is_written_once}
    return titles


def _has_cells_on_the_first_row_alone(route: Route) -> bool:
    first, last = route[0][0].places, route[-1][-1].places
    return any(first[role].text and not last[role].text for role in _OF_AN_ORDER if role in first)


def order_info(lines: Sequence[Line], of_steps: Collection[str]) -> Info:
    return tuple((title, text) for title, text in _gathered(lines) if title not in of_steps)


def step_info(lines: Sequence[Line], of_steps: Collection[str]) -> Info:
    return tuple(
        (title, text)
        for title, text in _gathered(lines)
        if title in of_steps and not vocabulary.is_dash(text)
    )


def _gathered(lines: Sequence[Line]) -> Info:
    """Where the rows differ in a column, each text is kept once."""
    if len(lines) == 1:
        return lines[0].info
    texts: dict[str, dict[str, None]] = defaultdict(dict)
    for line in lines:
        for title, text in line.info:
            texts[title][text] = None
    return tuple((title, "; ".join(own)) for title, own in texts.items())
