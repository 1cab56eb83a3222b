"""Which formulas, strategies, presets and seeds to run."""

import contextlib
from collections.abc import Iterable

from markupsafe import Markup

from components.state.experiments import MAX_SEEDS, SOURCES, ExperimentsState, File, SetUp
from components.state.visit import Visit
from components.surface.commands import Command, call, command, whole_number
from components.views.shared.own_rule import rule_editor, typed_score
from components.views.shared.widgets import button, note, row, text_field
from pocdcl.debugger.time_travel.run import Run
from pocdcl.debugger.time_travel.script import Scenario
from pocdcl.engine.settings import DEFAULT_LEARNING, PRESETS, is_score, strategy_names, title_of
from pocdcl.errors import PocdclError
from pocdcl.experiments import MAX_STRATEGIES, MAX_TIMEOUT, Experiment, recipes
from pocdcl.formula.writer import to_dimacs
from pocdcl.jobs import Job
from pocdcl.markup import Child, tag
from pocdcl.wording import counted, listed, quote

RECIPES = {"sample": recipes.SAMPLE, "paper": recipes.PAPER}
KEPT = "Finished runs are kept, so going back to an earlier set-up brings its results back at once."
SEEDS, SECONDS = "Seeds", "Seconds per run"
MOST = {SEEDS: MAX_SEEDS, SECONDS: MAX_TIMEOUT}
PRESET_NOTES = {
    "glucose1": "the paper's solver, of 2009",
    "glucose": "a modern solver",
    "textbook": "no speed-ups, and no use for seeds",
}


def set_up(state: ExperimentsState, open_run: Run, scores: Iterable[str] = ()) -> Markup:
    """Draw the form of an experiment.

    It offers these `scores` beside the strategies with a name.
    """
    chosen = state.set_up
    strategies = (
        _tick(
            title_of(name),
            "" if is_score(name) else name,
            name in chosen.strategies,
            set_strategy,
            name,
        )
        for name in strategy_names(sorted({*scores, *chosen.strategies}))
    )
    own_rule = rule_editor(add_rule, submit="Add", can_close=False, is_folded=True)
    presets = (
        _tick(name, PRESET_NOTES[name], name in chosen.presets, set_preset, name)
        for name in reversed(PRESETS)
    )
    numbers = row(
        _number(state, SEEDS, chosen.seeds, set_seeds),
        _number(state, SECONDS, chosen.timeout, set_timeout),
    )
    formulas = _formula_count(state)
    runs = formulas * len(chosen.strategies) * len(chosen.presets) * chosen.seeds
    sum_of_runs = (
        f"{counted(formulas, 'formula')} × {_strategies(len(chosen.strategies))} × "
        f"{counted(len(chosen.presets), 'preset')} × {counted(chosen.seeds, 'seed')} = "
        f"{counted(runs, 'run')}"
    )
    return tag(
        "section.set-up",
        tag("h2", "Does a strategy hold beyond one formula?"),
        note("An experiment repeats each run under several seeds, so that luck shows as luck."),
        tag("div.sources", _sources(state, open_run), role="radiogroup", aria_label="Formulas"),
        _files(state.files) if chosen.source == "uploaded" else None,
        tag(
            "div.choices",
            tag("div", tag("h3", "Strategies"), tag("div.ticks.two", strategies), own_rule),
            tag("div", tag("h3", "Presets"), tag("div.ticks", presets), numbers),
        ),
        row(button("Run", run, style="primary", disabled=not runs), tag("span.soft", sum_of_runs)),
        note(KEPT) if state.results and not state.is_from_file else None,
        id="set-up",
    )


def _strategies(count: int) -> str:
    return "1 strategy" if count == 1 else f"{count} strategies"


def _formula_count(state: ExperimentsState) -> int:
    source = state.set_up.source
    if source in RECIPES:
        return len(RECIPES[source])
    return len(state.files) if source == "uploaded" else 1


def _sources(state: ExperimentsState, open_run: Run) -> list[Markup]:
    about_open = open_run.title
    if left_out := _left_out(open_run.scenario):
        about_open += f". The formula alone, without {left_out}."
    cards = {
        "sample": (
            "A quick sample",
            "Small pipelines, modules and random 3-SAT. It takes seconds.",
        ),
        "paper": (
            "The paper's experiment",
            "Wide processors, under the paper's preset and a modern one. It takes a few minutes.",
        ),
        "open": ("The debugger's formula", about_open),
        "uploaded": ("Uploaded files", f"{counted(len(state.files), 'file')} so far."),
    }
    return [
        button(
            [tag("b", title), tag("span", about)],
            set_source,
            source,
            role="radio",
            aria_checked=str(source == state.set_up.source).lower(),
        )
        for source, (title, about) in cards.items()
    ]


def _left_out(scenario: Scenario) -> str:
    """Say what a run has beyond its formula and beyond what the set-up chooses."""
    settings = scenario.settings
    parts = {
        "decisions": settings.decisions or scenario.acts("decide"),
        "order of variables": settings.order,
        "first value": settings.first_value is not None,
        "picks of unit clauses": scenario.acts("propagate"),
        "pure literals": scenario.acts("pure"),
        "choices": scenario.acts("choose") or scenario.acts("heuristic"),
        "learning scheme": settings.learning != DEFAULT_LEARNING,
        "phase saving": settings.phase_saving,
    }
    present = [words for words, is_present in parts.items() if is_present]
    return f"the run's {listed(present)}" if present else ""


def _files(files: list[File]) -> Markup:
    if not files:
        return note("Add formulas in the sidebar.")
    entries = (
        tag(
            "li",
            tag("span", file.name),
            button("✕", remove, file.name, style="quiet", aria_label=f"Remove {file.name}"),
        )
        for file in files
    )
    return tag("ul.files", entries)


def _tick(label: str, aside: str, is_on: bool, action: Command, name: str) -> Markup:
    box = tag("input", type="checkbox", checked=is_on, data_do=call(action, name))
    return tag("label", box, tag("span", label, " ", tag("small", aside)))


def _number(state: ExperimentsState, label: str, value: int, action: Command) -> Child:
    field = text_field(
        label,
        value=state.refused.get(label, value),
        inputmode="numeric",
        aria_invalid="true" if label in state.refused else None,
        data_do=call(action),
    )
    return tag("label", label, field)


@command
def set_source(state: ExperimentsState, source: str) -> None:
    """Set where the experiment's formulas come from.

    The paper's experiment brings its own settings. They go with it, unless they were changed.
    """
    if source == "paper":
        state.set_up, state.refused = SetUp.of_paper(), {}
    elif source in SOURCES:
        if state.set_up == SetUp.of_paper():
            state.set_up = SetUp()
        state.set_up.source = source


@command
def set_strategy(state: ExperimentsState, name: str, is_on: bool) -> None:
    chosen = state.set_up.strategies
    chosen = _switched(strategy_names(sorted({*chosen, name})), chosen, name, is_on)
    if len(chosen) > MAX_STRATEGIES:  # Results with more could not be read again.
        raise PocdclError(f"An experiment takes at most {MAX_STRATEGIES} strategies.")
    state.set_up.strategies = chosen


@command
def add_rule(visit: Visit, typed: str) -> None:
    set_strategy(visit.experiments, typed_score(visit.preferences, typed), True)


@command
def set_preset(state: ExperimentsState, name: str, is_on: bool) -> None:
    state.set_up.presets = _switched(reversed(PRESETS), state.set_up.presets, name, is_on)


def _switched(names: Iterable[str], chosen: list[str], name: str, is_on: bool) -> list[str]:
    return [each for each in names if (is_on if each == name else each in chosen)]


@command
def set_seeds(state: ExperimentsState, typed: str) -> None:
    state.set_up.seeds = _taken(state, SEEDS, typed)


@command
def set_timeout(state: ExperimentsState, typed: str) -> None:
    state.set_up.timeout = _taken(state, SECONDS, typed)


def _taken(state: ExperimentsState, label: str, typed: str) -> int:
    """Read a field's number.

    A refused text stays in its field, and stops Run until it is mended.
    """
    with contextlib.suppress(PocdclError):
        if 1 <= (number := whole_number(typed)) <= MOST[label]:
            state.refused.pop(label, None)
            return number
    state.refused[label] = typed
    raise PocdclError(_refusals(state))


def _refusals(state: ExperimentsState) -> str:
    return " ".join(
        f"“{label}” takes a whole number from 1 to {MOST[label]}, not {quote(typed)}."
        for label, typed in state.refused.items()
    )


@command
def remove(state: ExperimentsState, name: str) -> None:
    state.files = [file for file in state.files if file.name != name]


@command
def run(visit: Visit) -> Job[None]:
    """Start the experiment. Runs that were made here already are kept, so this also resumes it."""
    state, chosen = visit.experiments, visit.experiments.set_up
    if state.refused:
        raise PocdclError(f"Cannot start. {_refusals(state)}")
    formulas, opened, left_out = [], None, ""
    for recipe in RECIPES.get(chosen.source, []):
        yield f"generating {recipe.family}/{recipe.file}"
        formulas.append((recipe.family, recipe.file, recipe.data))
    if chosen.source == "open":
        open_run = visit.debugger.run
        opened = File(open_run.title, to_dimacs(open_run.formula).encode())
        left_out = _left_out(open_run.scenario)
        formulas.append(("open", opened.name, opened.data))
    if chosen.source == "uploaded":
        formulas += [("uploaded", file.name, file.data) for file in state.files]
    try:
        experiment = Experiment(
            formulas,
            chosen.strategies,
            seeds=chosen.seeds,
            timeout=chosen.timeout,
            presets=chosen.presets,
            earlier=state.runs_made(),
        )
    except PocdclError as error:
        raise PocdclError(f"Cannot start: {error}.") from None
    state.replace(experiment, None)
    state.opened, state.left_out = opened, left_out
