"""What the Experiments page remembers."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

from msched.catalog.experiment_design import Row
from msched.solvers.run import CancelSignal
from msched.studies.experiments import Experiment
from msched.ui.elements.study_controls import Switch
from msched.ui.elements.widgets import Choice

_MOST_ROWS = 20_000


@dataclass
class HeldExperiment:
    experiment: Experiment
    rows: list[Row] = field(default_factory=list)
    switch: Switch = field(default_factory=Switch)

    def steps(self, cancel: CancelSignal) -> Iterator[None]:
        for row in self.experiment.run(done=self.rows, cancel=cancel):
            self.rows.append(row)
            yield


@dataclass
class DesignChoices:
    sizes: Choice[list[str]] = field(default_factory=Choice)
    draws: Choice[int] = field(default_factory=Choice)
    methods: Choice[list[str]] = field(default_factory=Choice)
    seconds: Choice[float] = field(default_factory=Choice)


@dataclass
class ExperimentsState:
    problem: Choice[str] = field(default_factory=Choice)
    preset: Choice[str] = field(default_factory=Choice)
    seed: Choice[int] = field(default_factory=Choice)
    measure: Choice[str] = field(default_factory=Choice)
    designs: defaultdict[tuple[str, str], DesignChoices] = field(
        default_factory=lambda: defaultdict(DesignChoices)
    )
    """By problem and preset."""
    _held: list[HeldExperiment] = field(default_factory=list)
    """The latest last."""

    def hold(self, experiment: Experiment) -> HeldExperiment:
        """One with results waits for its settings to come back, for as long as there is room."""
        held = next((own for own in self._held if own.experiment == experiment), HeldExperiment(experiment))
        self._held = [*(own for own in self._held if own.rows and own is not held), held]
        while len(self._held) > 2 and sum(len(own.rows) for own in self._held) > _MOST_ROWS:
            del self._held[0]
        return held
