"""The strategy, the preset and their options. A change starts the run anew."""

from dataclasses import replace
from typing import Any

from components.state.visit import Visit
from components.surface import mount
from components.surface.commands import call, command
from components.views.shared.widgets import choices, note, switch
from pocdcl.debugger.moment.notation import unusual_learning
from pocdcl.debugger.time_travel.run import Run
from pocdcl.engine.settings import (
    LEARNING_SCHEMES,
    MAX_SEED,
    PRESETS,
    Settings,
)
from pocdcl.markup import Child, tag

# The algorithms, each under the name of its usual strategy. Who chooses has the heuristics.
ALGORITHMS = {"dpll": "DPLL", "to": "CDCL", "po": "PO-CDCL", "po-lean": "PO-CDCL, lean"}
STRATEGY_HINT = (
    "DPLL learns nothing. CDCL keeps its levels in one chain. PO-CDCL keeps a partial order, so "
    "it may have several levels to go back to: see Who chooses. Lean also deletes the later "
    "levels that γ does not need."
)
PRESET_TITLES = {
    "textbook": "textbook: easy to predict",
    "glucose": "glucose: a modern solver",
    "glucose1": "glucose1: as in the paper",
}
PRESET_HINT = (
    "textbook decides in a fixed order. The others add VSIDS, restarts, minimisation and "
    "forgetting."
)
SEED_HINT = (
    "It seeds the heuristic “random”. Under the glucose presets, a seed other than 0 also "
    "shuffles the first order of the variables."
)
LEARNING_HINT = "Where an analysis stops resolving. Its clause decides the assertion levels."
PHASE_HINT = "Decide each variable the way it was last assigned, under any strategy."


def _algorithm_of(settings: Settings) -> str:
    """Return the one of ALGORITHMS that a strategy belongs to."""
    if settings.partial:
        return "po-lean" if settings.lean else "po"
    return "to" if settings.learns else "dpll"


def edit(visit: Visit, with_strategy: bool) -> None:
    mount.show_panel("settings", view(visit, with_strategy))


def view(visit: Visit, with_strategy: bool) -> Child:
    if visit.debugger.now.recording:
        return note("A trace has no settings: they were its own solver's.")
    settings, fields, strategy = visit.debugger.run.settings, list[Child](), None
    if with_strategy:
        menu = choices(
            ALGORITHMS, _algorithm_of(settings), data_do=call(set_strategy), id="strategy"
        )
        strategy = _labelled("Strategy", menu, STRATEGY_HINT)
    titles = {name: PRESET_TITLES.get(name, name) for name in PRESETS}
    menu = choices(titles, settings.preset, data_do=call(set_preset), id="preset")
    fields.append(_labelled("Preset", menu, PRESET_HINT))
    limits = {"min": 0, "max": MAX_SEED}
    seed = tag(
        "input", type="number", value=settings.seed, data_do=call(set_seed), id="seed", **limits
    )
    fields.append(_labelled("Seed", seed, SEED_HINT))
    if settings.learns or not with_strategy:
        titles = {name: scheme.title for name, scheme in LEARNING_SCHEMES.items()}
        menu = choices(titles, settings.learning, data_do=call(set_learning), id="learning")
        fields.append(_labelled("Learning", menu, LEARNING_HINT))
    # Compare has no strategy here. Its sides name `to-phase` themselves.
    saves_phases = settings.saves_phases if with_strategy else settings.phase_saving
    fields.append(switch("Phase saving", saves_phases, set_phase_saving, PHASE_HINT))
    summary = tag("summary", _unusual(settings, with_strategy, saves_phases) or "More settings")
    more = tag("details.fold", summary, tag("div", fields), id="more-settings")
    return tag("div.settings", strategy, more)


def _unusual(settings: Settings, with_strategy: bool, saves_phases: bool) -> str:
    """Return the folded settings that are not the default, so that none is in force unseen."""
    usual = Settings()
    words = [
        settings.preset if settings.preset != usual.preset else "",
        f"seed {settings.seed}" if settings.seed != usual.seed else "",
        "phase saving" if saves_phases else "",
        unusual_learning(settings if with_strategy else replace(settings, strategy=usual.strategy)),
    ]
    return f"Settings: {', '.join(filter(None, words))}" if any(words) else ""


def _labelled(label: str, control: Child, hint: str) -> Child:
    name = label.lower()
    return tag("div.setting", tag("label", label, for_=name), control, title=hint, id=f"set-{name}")


def _change(visit: Visit, **changes: Any) -> None:
    run, visit.sidebar_is_stale = visit.debugger.run, True
    settings = replace(run.settings, **changes)
    if settings != run.settings:
        visit.open(Run(run.formula, settings, run.title))


@command
def set_strategy(visit: Visit, name: str) -> None:
    _change(visit, strategy=name, phase_saving=visit.debugger.run.settings.saves_phases)


@command
def set_preset(visit: Visit, name: str) -> None:
    _change(visit, preset=name)


@command
def set_learning(visit: Visit, name: str) -> None:
    _change(visit, learning=name)


@command
def set_seed(visit: Visit, seed: int) -> None:
    _change(visit, seed=seed)


@command
def set_phase_saving(visit: Visit, is_on: bool) -> None:
    # The strategy `to-phase` is CDCL with this switch on, and cannot be told to stop saving.
    strategy = visit.debugger.run.settings.strategy
    _change(visit, phase_saving=is_on, strategy="to" if strategy == "to-phase" else strategy)
