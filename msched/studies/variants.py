"""A scenario as a base and the settings made on it, so that any setting can be changed again."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from msched.catalog.family import Family
from msched.catalog.parameters import Parameter, find
from msched.catalog.shared_parameters import job_list_parameters
from msched.files.meaning.reading import Reading
from msched.model.errors import InputError
from msched.model.limits import check_size
from msched.model.problem import Data, Problem
from msched.problems import family_named


@dataclass(frozen=True)
class Variant:
    """`base` is scenario data. Without jobs in it, they are drawn from the problem's generator."""

    problem: str
    base: Data = field(default_factory=dict)
    settings: Mapping[str, Any] = field(default_factory=dict)
    seed: int = 0

    @classmethod
    def of(cls, problem: Problem) -> "Variant":
        data = problem.to_dict()
        data.pop("plan", None)
        return cls(problem.problem, data)

    @classmethod
    def of_list(cls, family: Family, reading: Reading) -> "Variant":
        return cls(family.name, family.assemble(reading.jobs, reading.machines) | {"unit": reading.unit})

    @property
    def family(self) -> Family:
        return family_named(self.problem)

    @property
    def is_random(self) -> bool:
        return "jobs" not in self.base

    def changed(self, changes: Mapping[str, Any]) -> "Variant":
        return replace(self, settings={**self.settings, **changes})

    def varied(self, changes: Mapping[str, Any]) -> "Variant":
        """Like `changed`, but drops the settings of machines that fewer random machines leave out."""
        variant = self.changed(changes)
        if not self.is_random:
            return variant
        gone = {p.name for p in self.parameters} - {p.name for p in variant.parameters}
        kept = {name: value for name, value in variant.settings.items() if name not in gone}
        return replace(variant, settings=kept) if gone else variant

    @cached_property
    def data(self) -> Data:
        """The scenario before the settings."""
        if not self.is_random:
            return self.base
        inputs = {p.name: p.checked(self.settings.get(p.name, p.value)) for p in self.family.random_inputs}
        check_size(inputs.get("job_count", 1), inputs.get("machine_count", 1))
        return self.family.generate(self.seed, **inputs) | self.base

    @cached_property
    def parameters(self) -> list[Parameter]:
        """In the order in which they apply."""
        drawn = list(self.family.random_inputs) if self.is_random else []
        shared = [p for p in job_list_parameters(self.data) if not (drawn and p.name == "job_count")]
        return [*drawn, *self.family.parameters(self.data), *shared]

    @property
    def machine_names(self) -> list[str]:
        """Empty for a problem with one machine."""
        return [machine["name"] for machine in self.data.get("machines", [])]

    def value(self, parameter: Parameter) -> Any:
        return self.settings.get(parameter.name, parameter.value)

    def apply(self) -> Data:
        """The scenario with the settings, which may make it invalid."""
        values = {name: find(self.parameters, name).checked(value) for name, value in self.settings.items()}
        data = {
            key: [dict(entry) for entry in value] if key in ("jobs", "machines") else value
            for key, value in self.data.items()
        }
        for parameter in self.parameters:
            if parameter.apply and parameter.name in values:
                parameter.apply(data, values[parameter.name])
        return data

    def build(self) -> Problem:
        return self.family.model(**self.apply())


def generate(problem: str, seed: int = 0, **settings: Any) -> Problem:
    """A random case from the paper's generator. Settings are its inputs, or any parameter of the problem."""
    if not isinstance(seed, int) or seed < 0:
        raise InputError(f"The seed is {seed!r}; enter a whole number of 0 or more.")
    return Variant(problem, settings=settings, seed=seed).build()
