"""The declaration of maintenance-window."""

from dataclasses import replace
from functools import partial
from typing import Any

from msched.catalog.description import DUE_DATES_ASIDE, PAPERS_LEAVE_OUT, Description, Paper
from msched.catalog.family import Family
from msched.catalog.list_columns import ListColumns
from msched.catalog.methods import Method, best_method, listed_method, on_time_method
from msched.catalog.parameters import Parameter
from msched.catalog.shared_parameters import (
    suitable_stop_length,
    time_slider,
    window_parameters,
    window_values,
)
from msched.model.maintenance import MaintenanceRange
from msched.model.orders import OrderList
from msched.model.text import tidy
from msched.problems.maintenance_window.experiment import DESIGN
from msched.problems.maintenance_window.generator import RANDOM_INPUTS, generate
from msched.problems.maintenance_window.problem import MaintenanceWindow, ParallelMachine


def _with_rule(machine: ParallelMachine, key: str, value: float) -> ParallelMachine:
    """A machine with no rule yet gets just this part of one, and `checked` names what is missing."""
    rule = machine.maintenance or MaintenanceRange.model_construct()
    return machine.with_fields(maintenance=rule.with_fields(**{key: value}))


def _with_machine(problem: MaintenanceWindow, index: int, machine: ParallelMachine) -> MaintenanceWindow:
    return problem.with_fields(machines=(*problem.machines[:index], machine, *problem.machines[index + 1 :]))


def _set_all(key: str, problem: MaintenanceWindow, value: float) -> MaintenanceWindow:
    """For every machine that has maintenance. Where no machine has, they all get it."""
    for_all = not any(machine.maintenance for machine in problem.machines)
    machines = (_with_rule(m, key, value) if for_all or m.maintenance else m for m in problem.machines)
    return problem.with_fields(machines=tuple(machines))


def _set_one(key: str, problem: MaintenanceWindow, value: float, *, index: int) -> MaintenanceWindow:
    return _with_machine(problem, index, _with_rule(problem.machines[index], key, value))


def _set_maintained(
    index: int, fallback: dict[str, Any], problem: MaintenanceWindow, maintained: bool
) -> MaintenanceWindow:
    machine = problem.machines[index]
    rule = MaintenanceRange.model_construct(**fallback).with_fields(**window_values(machine.maintenance))
    return _with_machine(problem, index, machine.with_fields(maintenance=rule if maintained else None))


def _set_resumable(problem: MaintenanceWindow, resumable: bool) -> MaintenanceWindow:
    return problem.with_fields(resumable=resumable)


def _parameters(problem: MaintenanceWindow) -> list[Parameter]:
    orders = problem.orders()
    rules = [window_values(machine.maintenance) for machine in problem.machines]
    reach = max(1.5 * max(rule.get("latest_finish", 0) for rule in rules), _load_per_machine(orders))
    shared = {key: value for key, value in rules[0].items() if all(rule.get(key) == value for rule in rules)}
    parameters = window_parameters(orders, shared, reach, _set_all)
    fallback = _suggest(orders)
    for index, rule in enumerate(rules):
        own = window_parameters(orders, rule, reach, partial(_set_one, index=index))
        own.append(
            Parameter(
                "maintained",
                "Needs maintenance",
                "flag",
                bool(rule),
                partial(_set_maintained, index, fallback),
            )
        )
        parameters += [
            replace(
                p,
                name=f"{p.name}.{index + 1}",
                machine=index,
                machine_phrase=f"on {problem.machines[index].name}",
                short_flag="",
                shop_rule=True,
                value=fallback[p.name] if p.value is None else p.value,
            )
            for p in own
        ]
    label = "Jobs may pause for the stop (resumable)"
    resumable = Parameter(
        "resumable", label, "flag", problem.resumable, _set_resumable, looser=1, shop_rule=True
    )
    return [*parameters, resumable]


def _load_per_machine(orders: OrderList) -> float:
    mean_time = orders.times.total / max(orders.times.pairs, 1)
    return mean_time * len(orders.orders) / len(orders.machines)


def _suggest(orders: OrderList) -> dict[str, Any]:
    length = suitable_stop_length(orders)
    _, earliest, _ = time_slider(orders, _load_per_machine(orders) / 3)
    return {"earliest_start": earliest, "latest_finish": tidy(earliest + 2 * length), "duration": length}


def _from_orders(orders: OrderList) -> MaintenanceWindow:
    machines = tuple(ParallelMachine.model_construct(name=name) for name in orders.machines)
    return MaintenanceWindow.draft(orders, machines=machines)


def _model_obstacle(problem: MaintenanceWindow) -> str | None:
    if problem.resumable:
        return (
            "The paper's models are for jobs that cannot pause. Switch off 'Jobs may pause for the stop "
            "(resumable)', or take the best plan instead."
        )
    return None


def _coefficients(problem: MaintenanceWindow) -> int:
    return 12 * len(problem.machines) * (len(problem.jobs) + 1) ** 2


FAMILY = Family(
    name="maintenance-window",
    menu_position=3,
    model=MaintenanceWindow,
    description=Description(
        title="One service for each machine",
        situation="Jobs can go to any of several machines, and each machine has one service to fit in.",
        rules=(
            "Each job runs on one machine. Its time may differ by machine, and some may be unable to run it.",
            "A machine stops once, for w, starting no earlier than u and ending no later than v. It stops even "
            "if its jobs end earlier.",
            "A resumable job pauses for the stop. Otherwise a job runs wholly before or after it.",
            "The aim is the smallest average finish time of the jobs (the mean flow time).",
        ),
        left_out=(
            *PAPERS_LEAVE_OUT,
            DUE_DATES_ASIDE,
            "Machines may stop at the same time.",
        ),
    ),
    paper=Paper(
        citation="Jen-Shiang Chen (2006), Using integer programming to solve the machine scheduling problem with "
        "a flexible maintenance activity, Journal of Statistics & Management Systems 9(1), 87–104.",
        readings=(
            "Five of the paper's equations are misprinted (13, 15, 24, 32 and 37), and are corrected here. "
            "The paper also names the wrong one of its two models as the smaller.",
            "The paper has no quick rule for several machines, so shortest first is extended to them here.",
            "The paper says, without proof, that jobs which may pause only need to be assigned to places on "
            "the machines. Here a plan is called optimal only when a lower bound shows it.",
            "The paper has no worked example. The small samples are drawn like its random cases.",
        ),
    ),
    columns=ListColumns(required=("machine_options",), optional=("due",)),
    methods=(
        listed_method("Takes the jobs in the order given, and puts each on the machine where it ends first."),
        Method(
            "spt",
            "Shortest first",
            "Takes the jobs by their smallest time, and puts each on the machine where it ends first. On one "
            "machine with resumable jobs this is optimal.",
            "heuristics:spt",
            paper_name="SPT",
        ),
        Method(
            "mip-precedence",
            "Exact model by pairs",
            "The paper's SNR-1 and PNR-1, solved by HiGHS. A yes-or-no variable for each pair of jobs says "
            "which goes first.",
            "mip:precedence",
            "slow",
            obstacle=_model_obstacle,
            coefficients=_coefficients,
            paper_name="MIP SNR/PNR-1",
        ),
        Method(
            "mip-position",
            "Exact model by position",
            "The paper's SNR-2 and PNR-2, solved by HiGHS. A yes-or-no variable puts each job in a position "
            "on a machine. It is the larger model.",
            "mip:position",
            "slow",
            obstacle=_model_obstacle,
            coefficients=_coefficients,
            paper_name="MIP SNR/PNR-2",
        ),
        best_method(
            "Solves one machine exactly, by the load before its stop. For several it prices the jobs, lets "
            "each machine choose its own to get a bound, and branches until the bound meets the best plan."
        ),
        on_time_method(),
    ),
    from_orders=_from_orders,
    parameters=_parameters,
    suggest=_suggest,
    random_inputs=RANDOM_INPUTS,
    generate=generate,
    samples={
        "two_machines": "Two machines (5 jobs)",
        "week": "Three lathes for a week (30 orders)",
        "one_machine": "One machine (6 jobs)",
    },
    design=DESIGN,
)
