"""A visitor's experiment, and which of its results they are looking at."""

from dataclasses import dataclass

from pocdcl.experiments import Experiment, Results


@dataclass
class ExperimentsState:
    experiment: Experiment | None = None
    results: Results | None = None
    section: str = "overview"
    across: str = ""  # The scatter plot's strategies; empty for the usual ones.
    up: str = ""

    def replace(self, experiment: Experiment | None, results: Results | None) -> None:
        if self.experiment:
            self.experiment.cancel()
        self.experiment, self.results = experiment, results
