"""Whether settings are made for all machines at once, or for each on its own."""

from msched.catalog.parameters import Parameter
from msched.catalog.weights import WEIGHTS
from msched.problems.shop.machines import Service
from msched.studies.variants import Variant
from msched.ui.workspace.open_weights import open_weights


def machines_differ(variant: Variant) -> bool:
    """Whether the settings are made machine by machine."""
    if any("." in name for name in variant.settings):
        return True
    twins = _twins(variant)
    return any(variant.value(p) is None for p in variant.parameters if p.name in twins)


def active_parameters(variant: Variant) -> list[Parameter]:
    """The settings that a page offers. Of the many weights, only a few are among them."""
    if not (weights := variant.weights):
        return listed_parameters(variant)
    values = variant.settings.get(WEIGHTS, {})
    return [*listed_parameters(variant), *weights.offered(values, open_weights(weights, values).due_dates)]


def listed_parameters(variant: Variant) -> list[Parameter]:
    """Either the settings for all machines, or those for each. Where they are layered, all that have a value."""
    if variant.family.layers_settings:
        valued = {p.name for p in variant.parameters if variant.value(p) is not None}
        valued |= {p.shared_name for p in variant.parameters if p.name in valued}
        return [p for p in variant.parameters if p.is_shown and p.name in valued]
    if not machines_differ(variant):
        return [p for p in variant.parameters if p.machine is None and not p.members]
    twins = _twins(variant)
    return [p for p in variant.parameters if p.name not in twins and not p.members]


def describes_a_service(parameter: Parameter) -> bool:
    return parameter.shared_name in (*Service.model_fields, "resumable")


def _twins(variant: Variant) -> set[str]:
    """The settings for all machines that each machine also has for itself."""
    return {p.shared_name for p in variant.parameters if p.machine is not None}
