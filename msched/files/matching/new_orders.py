"""Making a list's orders into jobs of a shop, which gains no machine by that."""

from dataclasses import replace

from msched.files.matching.names import ShopNames, name_key
from msched.files.matching.order_lists import OrderFiles, choices_of
from msched.files.notes import Notes
from msched.files.options import MissingColumn, Question
from msched.files.roles import option_of
from msched.model.errors import InputError
from msched.model.orders import Order, OrderList, Step
from msched.model.schedule import SINGLE_MACHINE
from msched.model.text import exact, listing, quoted
from msched.problems.shop.jobs import ShopJob


class NewOrders:
    def __init__(self, files: OrderFiles, names: ShopNames, notes: Notes) -> None:
        self._files, self._shop, self._names, self._notes = files, files.shop, names, notes
        self._new_families: dict[str, str] = {}

    def jobs(self, listed: OrderList) -> tuple[ShopJob, ...]:
        """Checked beside the shop's own."""
        if not listed.orders:
            return ()
        self._require_one_unit(listed)
        orders = [self._fitted(order, listed.places.by_name.get(order.name, "")) for order in listed.orders]
        self._note_what_is_missing(listed)
        own = self._shop.orders()
        whole = replace(own, orders=(*own.orders, *orders), places=listed.places)
        return self._shop.without_plan().with_orders(whole).checked().jobs[len(own.orders) :]

    def _require_one_unit(self, listed: OrderList) -> None:
        if listed.unit and not self._shop.unit and not self._files.options.unit:
            raise Question(
                "The file's times have a unit, and the plan's have none. Which is the plan in?", "unit"
            )

    def _fitted(self, order: Order, place: str) -> Order:
        label = f"Order {quoted(order.name)}" + (f" ({place})" if place else "")
        steps = tuple(
            step._replace(times=self._times(step, label), family=self._family(step.family))
            for step in order.steps
        )
        usual = self._files.weights.usual
        if order.weight is None and usual != 1:
            self._notes.caution(f"A new order with no weight got the plan's usual one, {exact(usual)}.")
            order = order._replace(weight=usual)
        return order._replace(steps=steps, family=self._family(order.family))

    def _times(self, step: Step, label: str) -> dict[str, float]:
        """A machine's own time goes before that of its work centre."""
        groups = {written: self._machines(written, label) for written in step.times}
        times: dict[str, float] = {}
        for written in sorted(groups, key=lambda written: -len(groups[written])):
            times |= dict.fromkeys(groups[written], step.times[written])
        return times

    def _machines(self, written: str, label: str) -> list[str]:
        shop, columns = self._shop, self._files.times
        found = self._names.machines_for(written)
        is_unnamed = written == SINGLE_MACHINE and not columns.all("machine", "work_centre")
        # A lone column of times may have any header, where the plan's machine has no name either.
        is_unnamed |= shop.machine_names == [SINGLE_MACHINE] and len(columns.all("machine_time")) == 1
        if is_unnamed and not found:
            found = self._for_no_name()
        if not found:
            raise InputError(
                f"{label} names the machine {quoted(written)}, which the plan does not have. "
                f"Use {self._names.machines.choices()}."
            )
        if len(found) > 1:
            subject = "A step with no machine" if is_unnamed else f"A step on {quoted(written)}"
            self._notes.caution(f"{subject} can run on {listing([*map(quoted, found)], 'or')}.")
        elif found != [written] and not is_unnamed:
            self._notes.remark(f"{quoted(written)} was read as the machine {quoted(found[0])}.")
        return found

    def _for_no_name(self) -> list[str]:
        machines = self._shop.machine_names
        if choices_of(self._shop) == len(machines) or self._names.machines_for(machines[0]) == machines:
            return machines
        raise MissingColumn(
            f"No column names the machine, and the plan has several. Add a column headed 'Machine', with "
            f"{self._names.machines.choices()}.",
            option_of("machine"),
        )

    def _family(self, written: str | None) -> str | None:
        if written is None:
            return None
        family = self._names.families.one(written) or self._new_families.setdefault(
            name_key(written), written
        )
        if family != written:
            self._notes.remark(f"{quoted(written)} was read as the family {quoted(family)}.")
        return family

    def _note_what_is_missing(self, listed: OrderList) -> None:
        shop = self._shop
        if listed.changeovers:
            self._notes.caution("The file's changeovers were not taken over. The machines keep their own.")
        if self._new_families and self._names.families.choices():
            families = listing([*map(quoted, self._new_families.values())], "or")
            self._notes.remark(f"No order of the plan has the family {families}.")
        if not self._files.times.all("setup") and any(step.setup for job in shop.jobs for step in job.steps):
            self._notes.caution(
                "The file has no column of set-up times, so the new orders have none of their own, unlike the plan's."
            )
