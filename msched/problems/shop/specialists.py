"""What `best` asks of a search that suits only some shops."""

from typing import Protocol

from msched.problems.shop.floor import Arrangement
from msched.solvers.turns import Task


class Specialist(Protocol):
    @property
    def objective(self) -> float:
        """Of its best plan, in the solvers' units."""

    def arrangement(self) -> Arrangement:
        """Its best plan."""

    def rounds(self) -> Task:
        """Never ends. In each round every worker does the same counted work, and then they exchange plans."""
