"""What-if analysis of machine schedules with maintenance stops and due dates."""

from msched.files.scenarios import from_dict, load, save
from msched.model.errors import InputError, NoScheduleFound
from msched.model.result import Result
from msched.problems.due_dates.problem import DueDates
from msched.problems.fixed_periodic.problem import FixedPeriodic
from msched.problems.flexible_periodic.problem import FlexiblePeriodic
from msched.problems.flow_shop.problem import FlowShop
from msched.problems.maintenance_window.problem import MaintenanceWindow
from msched.problems.shop.problem import Shop
from msched.studies.comparing import compare
from msched.studies.converting import to_shop
from msched.studies.experiments import experiment
from msched.studies.promising import promise
from msched.studies.replanning import replan, revise
from msched.studies.risks import risk
from msched.studies.solving import saved_plan, solve
from msched.studies.sweeping import sweep
from msched.studies.variants import generate

__all__ = [
    "DueDates",
    "FixedPeriodic",
    "FlexiblePeriodic",
    "FlowShop",
    "InputError",
    "MaintenanceWindow",
    "NoScheduleFound",
    "Result",
    "Shop",
    "compare",
    "experiment",
    "from_dict",
    "generate",
    "load",
    "promise",
    "replan",
    "revise",
    "risk",
    "save",
    "saved_plan",
    "solve",
    "sweep",
    "to_shop",
]
