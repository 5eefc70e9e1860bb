"""A rush order or an enquiry, read against the shop that it is to join."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import count
from typing import NamedTuple

from msched.files.columns.assignment import Columns
from msched.files.matching.names import ShopNames
from msched.files.matching.new_orders import NewOrders
from msched.files.matching.order_lists import OrderFiles
from msched.files.meaning.lines import NO_NAMES
from msched.files.meaning.sources import File
from msched.files.notes import Notes
from msched.files.options import ReadOptions
from msched.model.errors import InputError
from msched.model.job_places import JobPlaces
from msched.model.orders import OrderList
from msched.model.text import listing, quoted
from msched.problems.shop.jobs import ShopJob
from msched.problems.shop.problem import Shop


class Added(NamedTuple):
    jobs: tuple[ShopJob, ...]
    notes: list[str]


def read_added_orders(
    files: Sequence[File],
    shop: Shop,
    options: ReadOptions = ReadOptions(),  # noqa: B008
) -> Added:
    """The files are one list, in any form that a shop's list may have."""
    if not files:
        raise InputError("There is no file of orders. Add one.")
    opened, notes = OrderFiles(files, shop, options), Notes()
    reading = opened.read()
    listed = _with_own_names(reading.orders, opened.naming, shop, notes)
    jobs = NewOrders(opened, ShopNames(shop), notes).jobs(listed)
    return Added(jobs, [text for text in notes.add(reading.notes).texts if text != NO_NAMES])


def _with_own_names(listed: OrderList, columns: Columns, shop: Shop, notes: Notes) -> OrderList:
    """An order's number is never changed. A part or a row's number only stands in for one, and may well repeat."""
    column, known = columns.one("name"), set(shop.job_names)
    taken = known | set(listed.names)
    if column is None:
        free = (name for number in count(1) if (name := f"New {number}") not in taken)
        new_names = dict(zip(listed.names, free, strict=False))
        notes.remark(f"The list has no names, so it adds {listing([*map(quoted, new_names.values())])}.")
    else:
        new_names = {}
        stands_in = columns.evidence[column].role in ("part", "number", "operation") or (
            columns.table.header is not None and not columns.table.heading(column)
        )
        written = set(columns.table.cells(column))
        for name in (name for name in listed.names if name in known):
            if name in written and not stands_in:
                place = listed.places.by_name.get(name) if columns.all("time", "piece_time") else None
                raise InputError(
                    f"The plan already has an order {quoted(name)}. Give the new one"
                    f"{f' in {place}' if place else ''} another name."
                )
            new_names[name] = next(new for number in count(2) if (new := f"{name} #{number}") not in taken)
            taken.add(new_names[name])
            notes.caution(
                f"The plan has a {quoted(name)} already, so the new one is {quoted(new_names[name])}."
            )
    return replace(
        listed,
        orders=tuple(order._replace(name=new_names.get(order.name, order.name)) for order in listed.orders),
        places=JobPlaces({new_names.get(name, name): at for name, at in listed.places.by_name.items()}),
    )
