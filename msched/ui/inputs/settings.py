"""The sidebar's sliders and switches, drawn from a problem's declared parameters."""

from collections.abc import Callable
from datetime import datetime
from typing import Any

import streamlit as st

from msched.catalog.parameters import Parameter
from msched.model.clock import Clock
from msched.model.errors import InputError
from msched.model.text import plain, rounded
from msched.reports.labels import parameter_unit
from msched.studies.variants import Variant
from msched.ui.elements.widgets import lazy_expander, mirror, number_control, remembered
from msched.ui.inputs.weights import weight_inputs
from msched.ui.server.host_limits import limit
from msched.ui.visitor.page_state import PageState
from msched.ui.workspace.commands import settings as commands
from msched.ui.workspace.inputs import SEED, Inputs
from msched.ui.workspace.machine_settings import listed_parameters, machines_differ
from msched.ui.workspace.workspace import Workspace


def control(parameter: Parameter, value: Any, store: Callable[[Any], None], unit: str | None = None) -> None:
    label = parameter.label
    if parameter.kind == "flag":
        mirror(st.toggle, label, parameter.name, value, store)
    elif parameter.kind == "choice":
        choices = dict(parameter.choices)
        mirror(
            st.selectbox, label, parameter.name, value, store, options=list(choices), format_func=choices.get
        )
    elif parameter.numeric:
        if parameter.without:
            middle = parameter.value or round(sum(parameter.slider[:2]) / 2)
            mirror(
                st.toggle,
                parameter.without,
                f"{parameter.name}:none",
                value is None,
                lambda off: store(None if off else middle),
            )
        if value is not None:
            suffix = (
                "% of original"
                if parameter.kind == "percent" and parameter.change
                else parameter_unit(parameter, unit)
            )
            number_control(parameter, value, f"{label}, {suffix}" if suffix else label, store)


def setting_inputs(state: PageState, inputs: Inputs, variant: Variant) -> None:
    st.subheader("Settings", anchor=False)
    if variant.family.layers_settings:
        _layered_inputs(state, variant)
    else:
        _all_or_each_inputs(state, variant, inputs.clock())
    weight_inputs(state, variant)
    st.button(
        "Reset settings",
        on_click=state.action(commands.reset_settings),
        type="tertiary",
        icon=":material/restart_alt:",
    )


def _layered_inputs(state: PageState, variant: Variant) -> None:
    parameters = [p for p in listed_parameters(variant) if p.change]
    own = [p for p in parameters if p.machine is not None]
    twins = {p.shared_name for p in own}
    names, machine = variant.base.machine_names, None
    for p in (p for p in parameters if p.machine is None and p.name not in twins):
        control(p, variant.value(p), state.action(commands.set_setting, p), variant.base.unit)
    if len(names) > 1:
        name = remembered(
            st.selectbox, "The sliders below are for", "machine", state.sidebar.machine, "",
            options=["", *names], format_func=lambda name: name or "All machines",
        )  # fmt: skip
        machine = names.index(name) if name else None
    for p in (p for p in parameters if p.machine == machine and p.shared_name in twins):
        values = [variant.value(twin) for twin in own if twin.shared_name == p.name and p.kind != "percent"]
        control(
            p,
            values[0] if values else variant.value(p),
            state.action(commands.set_setting, p),
            variant.base.unit,
        )
        if len(set(values)) > 1:
            st.caption(
                f"They differ, from {rounded(min(values))} to {rounded(max(values))}. Moving it sets all."
            )


def _all_or_each_inputs(state: PageState, variant: Variant, clock: Clock | None) -> None:
    parameters = [p for p in listed_parameters(variant) if p.change]
    shown_machine = _machine_choice(state, variant)
    own_switches = [p for p in parameters if p.kind == "flag" and p.machine is not None]
    switched_off = any(p.machine == shown_machine and not variant.value(p) for p in own_switches)
    for p in parameters:
        if p.machine is None or (p.machine == shown_machine and (p.kind == "flag" or not switched_off)):
            store = state.action(commands.set_setting, p)
            control(p, variant.value(p), store, variant.base.unit)
            if p.is_moment and clock:
                _date_box(p, variant.value(p), clock, store)


def _date_box(parameter: Parameter, value: float, clock: Clock, store: Callable[[Any], None]) -> None:
    def keep(moment: datetime | None) -> None:
        if moment is not None:
            store(plain(clock.working_time(moment)))

    try:
        moment = clock.end_at(value).replace(second=0)
    except InputError:
        return  # The plan's own message says that the date is out of reach.
    ends = {"min_value": datetime(moment.year - 1, 1, 1), "max_value": datetime(moment.year + 5, 1, 1)}
    mirror(
        st.datetime_input,
        f"{parameter.label} as a date",
        f"{parameter.name}:date",
        moment,
        keep,
        label_visibility="collapsed",
        **ends,
    )


def _machine_choice(state: PageState, variant: Variant) -> int | None:
    """The machine whose own sliders are shown, if machines are set one by one."""
    if all(p.machine is None for p in variant.parameters):
        return None
    for_each = machines_differ(variant)
    mirror(
        st.toggle,
        "Set each machine on its own",
        "each_machine",
        for_each,
        state.action(commands.set_each_machine),
    )
    if not for_each:
        return None
    names = variant.base.machine_names
    name = remembered(
        st.selectbox,
        "Machine",
        "machine",
        state.sidebar.machine,
        names[0],
        options=names,
        label_visibility="collapsed",
    )
    return names.index(name)


def solver_inputs(state: PageState, workspace: Workspace) -> None:
    """Their widgets are drawn only while open, which spares the browser on every run."""
    if state.family.options and (panel := lazy_expander("Genetic search")).open:
        with panel:
            for option in state.family.options:
                value = workspace.limits.options.get(option.name, option.value)
                control(option, value, state.action(commands.set_option, option))
    if (panel := lazy_expander("Time limits and seed")).open:
        with panel:
            _limit_inputs(state, workspace)


def _limit_inputs(state: PageState, workspace: Workspace) -> None:
    limits = workspace.limits
    for label, key, seconds, command in (
        ("Seconds for the best plan", "time_limit", limits.seconds, commands.set_seconds),
        ("Seconds for each slow method", "slow_time_limit", limits.slow_seconds, commands.set_slow_seconds),
    ):
        mirror(
            st.number_input, label, key, seconds, state.action(command),
            min_value=0.01, max_value=float(limit("MAX_SECONDS")), step=1.0, format="%g",
        )  # fmt: skip
    mirror(
        st.number_input, "Seed for random jobs and searches", "seed", workspace.inputs.seed,
        state.action(commands.set_seed), min_value=0, max_value=int(SEED.allowed[1]),
    )  # fmt: skip
