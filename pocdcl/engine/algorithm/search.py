"""The search loop: the paper's Alg. 1, cut into stages so that it can pause after any tick."""

from pocdcl.engine.algorithm import dpll
from pocdcl.engine.algorithm.analysis import analyze
from pocdcl.engine.algorithm.backtracking import backtrack
from pocdcl.engine.algorithm.candidates import find_candidates, measure_candidates
from pocdcl.engine.algorithm.decisions import next_decision
from pocdcl.engine.algorithm.forgetting import forget
from pocdcl.engine.algorithm.hand_propagation import use_next_clause
from pocdcl.engine.algorithm.heuristics import awaits_own_heuristic, pick
from pocdcl.engine.algorithm.memory import lacks_room
from pocdcl.engine.algorithm.propagation import imply, propagate
from pocdcl.engine.algorithm.reporting import (
    log_backtrack,
    log_choice,
    log_sample,
    must_pause,
    report_conflict,
    report_implied,
    tick,
)
from pocdcl.engine.algorithm.restarts import note_conflict, postpone_restart, restart_is_due
from pocdcl.engine.algorithm.scripted import next_scripted, note_decision
from pocdcl.engine.algorithm.state import NO_LEVEL, State
from pocdcl.engine.kernel import kernel
from pocdcl.engine.structures import log
from pocdcl.engine.structures import progress as moves
from pocdcl.engine.structures.clauses import NO_CLAUSE, first_literal, store_learnt
from pocdcl.engine.structures.levels import ROOT, open_level
from pocdcl.engine.structures.literals import NO_LITERAL
from pocdcl.engine.structures.progress import (
    ANALYZING,
    CHOOSING,
    DECIDING,
    LEARNING,
    PROPAGATING,
    SATISFIABLE,
    UNSATISFIABLE,
)
from pocdcl.engine.structures.trail import FALSE, UNASSIGNED, assign, level_of
from pocdcl.engine.structures.watches import make_room, watch, watch_first


@kernel
def search(state: State) -> None:
    """Run until there is an answer, a stop is reached, the log is full or an array must grow.

    The stages are these lines of the paper's Alg. 1:
        PROPAGATING  c ← Propagate; without a conflict, return σ or get ready to decide
        DECIDING     NewLevel, Decide
        ANALYZING    return false at level 0; else Analyze, and list the candidates
        CHOOSING     choose a, delete λ and the levels above a, λ ← a
        LEARNING     Learn, PropagateAssertion
    """
    progress, trail = state.progress, state.trail
    while progress.stage < SATISFIABLE and not must_pause(state) and not lacks_room(state):
        if progress.stage == PROPAGATING:
            if state.watches.next_clause != NO_CLAUSE:
                use_next_clause(state)
            elif state.clauses.short_loaded < len(state.clauses.short):
                load_short_clause(state)
            elif trail.propagated < trail.size:
                propagate(state)
            elif trail.size == trail.variables:
                finish(state, SATISFIABLE)
            else:
                prepare_decision(state)
        elif progress.stage == DECIDING:
            decide(state)
        elif state.dpll.enabled:
            handle_conflict_as_dpll(state)
        elif progress.stage == ANALYZING:
            if state.levels.current == ROOT:
                finish(state, UNSATISFIABLE)
            else:
                analyze_conflict(state)
        elif progress.stage == CHOOSING:
            if awaits_own_heuristic(state.candidates):
                break
            backtrack_after_conflict(state, choose(state))
        else:  # LEARNING
            learn(state)
    if progress.stage == CHOOSING and not state.dpll.enabled:
        measure_candidates(state)


@kernel
def load_short_clause(state: State) -> None:
    """Look at an input clause with fewer than two literals.

    It has no watches, so this is done once.
    """
    clauses = state.clauses
    clause = clauses.short[clauses.short_loaded]
    clauses.short_loaded += 1
    value = state.trail.value
    if clauses.arena[clause] == 0 or value[clauses.arena[first_literal(clause)]] == FALSE:
        state.progress.ticks += 1
        report_conflict(state, clause)
    elif value[clauses.arena[first_literal(clause)]] == UNASSIGNED:
        state.progress.ticks += 1
        literal = clauses.arena[first_literal(clause)]
        imply(state, literal, clause)
        report_implied(state, moves.IMPLIED, literal, clause)


@kernel
def prepare_decision(state: State) -> None:
    """Propagation is done: restart or forget if it is time to, and otherwise get to deciding."""
    counters = state.counters
    if restart_is_due(state.restarts, counters.conflicts):
        postpone_restart(state.restarts)
        if state.levels.current != ROOT:
            backtrack(state, ROOT)
            counters.restarts += 1
            log.begin(state.log, log.RESTART)
            tick(state, moves.RESTARTED, PROPAGATING, NO_LITERAL)
            log_sample(state)
    elif counters.conflicts >= state.forgetting.due_at:
        forget(state)
        tick(state, moves.FORGOT, PROPAGATING, NO_LITERAL)
    else:
        turn = counters.decisions + 1
        literal = next_scripted(state.scripted, state.trail, state.levels, state.clauses, turn)
        if literal == NO_LITERAL:
            literal = next_decision(state.decisions, state.trail, turn)
        state.decisions.upcoming = literal
        tick(state, moves.SETTLED, DECIDING, NO_LITERAL)


@kernel
def decide(state: State) -> None:
    literal = state.decisions.upcoming
    open_level(state.levels, state.trail.size)
    assign(state.trail, literal, state.levels.current, NO_CLAUSE)
    state.counters.decisions += 1
    note_decision(state.scripted, literal, state.counters.decisions, state.levels.created)
    if log.begin(state.log, log.DECIDE):
        log.put_literal(state.log, literal)
        log.put(state.log, state.levels.created)
    tick(state, moves.DECIDED, PROPAGATING, literal)


@kernel
def analyze_conflict(state: State) -> None:
    counters, candidates = state.counters, state.candidates
    analyze(state)
    find_candidates(state)
    counters.candidates += candidates.count
    if candidates.count > 1:
        counters.multi_candidate_conflicts += 1
    if state.restarts.enabled:
        note_conflict(state.restarts, counters.conflicts, state.trail.size, state.analysis.lbd)
    end_analysis(state)


@kernel
def end_analysis(state: State) -> None:
    stops = state.stops
    if state.counters.conflicts == stops.conflicts or state.candidates.count >= stops.candidates:
        stops.hit = True
    tick(state, moves.ANALYZED, CHOOSING, NO_LITERAL)


@kernel
def choose(state: State) -> int:
    """Return the assertion level: the user's choice, or else the heuristic's."""
    candidates = state.candidates
    target = candidates.forced
    candidates.forced = NO_LEVEL
    if target == NO_LEVEL:
        target = pick(state, candidates.chooser)
    log_choice(state, target)
    return target


@kernel
def backtrack_after_conflict(state: State, target: int) -> None:
    log_backtrack(state, target)
    assigned = state.trail.size
    state.counters.saved += backtrack(state, target)
    state.counters.undone += assigned - state.trail.size
    tick(state, moves.BACKTRACKED, LEARNING, NO_LITERAL)
    log_sample(state)


@kernel
def learn(state: State) -> None:
    """Store γ, which the backtrack has made unit, and assert its first literal."""
    analysis, watches, learnt = state.analysis, state.watches, state.analysis.learnt
    if analysis.size > 1:
        put_watch_second(state)
        if not (make_room(watches, learnt[0]) and make_room(watches, learnt[1])):
            return  # The pool must grow first. The stage stays, so this runs again.
    now = state.counters.conflicts
    clause = store_learnt(state.clauses, learnt, analysis.size, analysis.lbd, now)
    if analysis.size > 1:
        watch_learnt(state, clause, learnt[0], learnt[1])
        watch_learnt(state, clause, learnt[1], learnt[0])
    if log.begin(state.log, log.LEARN):
        log.put(state.log, state.clauses.last_number)
        log.put_literals(state.log, learnt, 0, analysis.size)
    state.progress.ticks += 1
    state.progress.stage = PROPAGATING
    imply(state, learnt[0], clause)
    report_implied(state, moves.LEARNT, learnt[0], clause)


@kernel
def watch_learnt(state: State, clause: int, literal: int, other: int) -> None:
    if state.analysis.size > 2:
        watch(state.watches, literal, clause, other)
    elif state.watches.use_blockers:
        # Glucose checks binary clauses first, since they make the shortest reasons.
        watch_first(state.watches, literal, -clause, other)
    else:
        watch(state.watches, literal, -clause, other)


@kernel
def put_watch_second(state: State) -> None:
    """Watch a literal of the assertion level, so that deleting that level frees both watches.

    A literal of another level could stay false.
    """
    learnt = state.analysis.learnt
    index = 1
    while level_of(state.trail, learnt[index]) != state.levels.current:
        index += 1
    learnt[1], learnt[index] = learnt[index], learnt[1]


@kernel
def handle_conflict_as_dpll(state: State) -> None:
    """Make one of DPLL's three stages, which take the place of analysing, choosing and learning."""
    if state.progress.stage == ANALYZING:
        if dpll.last_open_level(state) == ROOT:
            finish(state, UNSATISFIABLE)
        else:
            dpll.refute_last_open_decision(state)
            end_analysis(state)
    elif state.progress.stage == CHOOSING:
        dpll.unmark_deleted_levels(state)
        backtrack_after_conflict(state, state.dpll.target)
    else:
        tick(state, moves.FLIPPED, PROPAGATING, dpll.flip(state))


@kernel
def finish(state: State, answer: int) -> None:
    if log.begin(state.log, log.RESULT):
        log.put(state.log, answer)
    tick(state, moves.FINISHED, answer, NO_LITERAL)
