"""A job list as it was understood."""

from dataclasses import dataclass

from msched.model.orders import OrderList


@dataclass(frozen=True)
class Reading:
    orders: OrderList
    notes: list[str]
    columns: dict[str, str]
    """The title of each column of the file, by the key that options use for it."""
    used: dict[str, str]
    """The key of the column read for each purpose."""
    headings: dict[str, str]
    """The file's own header for each purpose, where it would be read the same way again."""
