"""`/experiments`: many formulas, strategies and seeds."""

from components.pages.serving import Screen, current_visit, serve
from components.sidebar import experiment
from components.state.visit import Visit
from components.surface.commands import call
from components.views.experiments import results

POLL_MILLISECONDS = 700


def page() -> None:
    experiment.uploads(current_visit())
    serve(view, lambda visit: [visit.experiments])


def view(visit: Visit) -> Screen:
    timed_command = (call(results.poll), POLL_MILLISECONDS) if visit.experiments.is_active else None
    run = visit.debugger.run
    content = results.page(visit.experiments, run, visit.preferences.scores_for(run))
    return Screen(content, timed_command=timed_command)
