"""What a column of a job list can be. The command line has an option for each, and the page a choice."""

from typing import NamedTuple

from msched.catalog.list_columns import ListColumns

IGNORE = "ignore"
TIMES = ("time", "piece_time", "rate", "machine_time")
"""Each of these can give a step its time."""


class Role(NamedTuple):
    label: str
    help: str
    needs: str = ""
    """What a problem's list must have for this role to apply: a column, or "machines".

    No list has "progress", which is for a report on a plan.
    """

    @property
    def noun(self) -> str:
        return self.label.lower()


ROLES = {
    "name": Role("Job name", "The job's name or number."),
    "time": Role("Time", "The time of the whole job or step."),
    "piece_time": Role("Time per piece", "It is multiplied by the quantity."),
    "rate": Role("Rate", "Pieces per hour, or per the unit in its header."),
    "quantity": Role("Quantity", "The pieces in the order."),
    "per": Role("Base quantity", "The pieces that a time is given for, such as 100."),
    "unit": Role("Unit of time", "Says h, min or s for the time beside it."),
    "machine_time": Role("Time on this machine", "One machine's times; repeat for each.", "machines"),
    "machine": Role("Machine", "The machine that a row is for, or several to choose from.", "machines"),
    "work_centre": Role("Work centre", "A group of machines, any of which can do the step.", "machines"),
    "step": Role("Step number", "The step's place in its job's route.", "machines"),
    "operation": Role("Step name", "What the step is called.", "machines"),
    "setup": Role("Set-up", "The set-up time before the step.", "steps"),
    "wait": Role("Wait after", "Cooling or transport after the step.", "steps"),
    "release": Role("Release", "When the material is there.", "steps"),
    "due": Role("Due date", "A date, or a time from the plan's start."),
    "weight": Role("Weight", "A higher number counts more.", "weight"),
    "priority": Role("Priority", "Words such as high and low, letters, or numbers.", "weight"),
    "early_weight": Role("Early weight", "The cost of a unit of time early.", "early_weight"),
    "late_weight": Role("Late weight", "The cost of a unit of time late.", "late_weight"),
    "family": Role("Family", "Steps of one family share a set-up.", "steps"),
    "part": Role("Part", "It joins orders to routings, and is the family if no column gives one."),
    "status": Role("Status", "Finished and cancelled rows are left out."),
    "finish": Role("Finish time", "When a step really ended.", "progress"),
    IGNORE: Role("Not used", "A column that is only carried along; repeat for each."),
}
REPEATABLE = ("machine_time", "unit", IGNORE)
OF_A_STEP = ("machine", "time", "piece_time", "setup", "wait", "operation")
"""These repeat where a job's steps run across the columns."""

# `--machine-column` was released for the times.
_OPTIONS = {"machine_time": "machine_column", "machine": "machine_name_column"}


def option_of(role: str) -> str:
    return _OPTIONS.get(role, f"{role}_column")


ROLE_OF_OPTION = {option_of(role): role for role in ROLES}


def roles_for(shape: ListColumns) -> list[str]:
    has = {"", *shape.required, *shape.optional, *(["machines"] if shape.per_machine else [])}
    return [name for name, role in ROLES.items() if role.needs in has]
