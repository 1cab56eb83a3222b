"""`/experiments`: many formulas, strategies and seeds."""

from components.pages.frame import Screen, current_visit, serve
from components.sidebar import experiment
from components.state.visit import Visit
from components.surface.commands import call
from components.views import results

POLL_MILLISECONDS = 700


def page() -> None:
    experiment.set_up(current_visit())
    serve(view, lambda visit: [visit.lab])


def view(visit: Visit) -> Screen:
    lab, active = visit.lab, False
    if lab.experiment:
        active = lab.experiment.progress().active
        lab.results = lab.experiment.results()
    again = (call(results.poll), POLL_MILLISECONDS) if active else None
    return Screen(results.results(lab), again=again)
