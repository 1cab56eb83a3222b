"""`/experiments`: many formulas, strategies and seeds."""

from components.pages.serving import Screen, current_visit, serve
from components.sidebar import experiment
from components.state.visit import Visit
from components.surface.commands import call
from components.views.experiments import results

POLL_MILLISECONDS = 700


def page() -> None:
    experiment.set_up(current_visit())
    serve(view, lambda visit: [visit.experiments])


def view(visit: Visit) -> Screen:
    experiments, active = visit.experiments, False
    if experiments.experiment:
        active = experiments.experiment.progress().active
        experiments.results = experiments.experiment.results()
    timed_command = (call(results.poll), POLL_MILLISECONDS) if active else None
    return Screen(results.results(experiments), timed_command=timed_command)
