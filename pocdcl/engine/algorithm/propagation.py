"""Unit propagation with two watched literals, and the edges it adds to Δ: the paper's Alg. 2."""

from pocdcl.engine.algorithm.state import State
from pocdcl.engine.kernel import Bytes, Ints, inlined_kernel, kernel, prefetch
from pocdcl.engine.structures import log
from pocdcl.engine.structures.clauses import end_of, first_literal, number_of
from pocdcl.engine.structures.levels import REASON, TRUE_WATCH, lacks_edge, push_edge
from pocdcl.engine.structures.literals import NO_LITERAL, negated
from pocdcl.engine.structures.progress import (
    ANALYZING,
    CONFLICTED,
    DEPENDED,
    IMPLIED,
    PROPAGATING,
    end_move,
)
from pocdcl.engine.structures.trail import FALSE, TRUE, UNASSIGNED, assign, level_of
from pocdcl.engine.structures.watches import ENTRY, make_room, watch

NO_REPLACEMENT = 0


@kernel
def must_pause(state: State) -> bool:
    return (
        state.stops.hit
        or state.progress.ticks >= state.stops.ticks
        or state.log.size >= log.FULL
        or state.watches.wanted > len(state.watches.pool)
    )


@kernel
def propagate(state: State) -> None:
    """Propagate until nothing is left, a clause is false, or the search must pause.

    Once nothing is left, a false watch has a true partner or blocker at its own level or below.
    So no backtrack can unassign the true one and leave the false one.
    """
    trail = state.trail
    while (
        trail.propagated < trail.size
        and state.progress.stage == PROPAGATING
        and not must_pause(state)
    ):
        if check_watchers(state, negated(trail.literals[trail.propagated])):
            trail.propagated += 1
            state.counters.propagations += 1


@inlined_kernel
def check_watchers(state: State, falsified: int) -> bool:
    """Check the clauses that watch `falsified`; return whether that is done, and not paused."""
    watches, levels, progress = state.watches, state.levels, state.progress
    pool, arena, value = watches.pool, state.clauses.arena, state.trail.value
    use_blockers, partial = watches.use_blockers, levels.partial
    verbose = log.wants(state.log, log.CHECK)

    # Each entry is a tick. The loop is cut short at `stop`, so it need not count them.
    first = read = write = watches.start[falsified] + watches.checked
    end = watches.end[falsified]
    ticks = progress.ticks
    pause = read + ENTRY * min(state.stops.ticks - ticks, 1 if verbose else end)
    stop = min(end, pause)
    while read < stop:
        entry, other = pool[read], pool[read + 1]
        clause = abs(entry)
        blocked = use_blockers and value[other] == TRUE
        # Unless the entry alone settles it, look in the clause for another literal to watch.
        if entry > 0 and not blocked:
            other = other_watch(arena, clause, falsified)
            found = NO_REPLACEMENT if value[other] == TRUE else replacement(arena, value, clause)
            if found != NO_REPLACEMENT:
                literal = arena[found]
                if not make_room(watches, literal):
                    break
                arena[found], arena[first_literal(clause) + 1] = falsified, literal
                watch(watches, literal, entry, other)
                read += ENTRY
                if verbose:
                    log_check(state, clause, falsified, log.MOVED, literal)
                continue

        # The watch stays. Mostly `other` is true, at λ or a parent of it, and that is all.
        pool[write], pool[write + 1] = entry, other
        read += ENTRY
        write += ENTRY
        if verbose:
            log_check(state, clause, falsified, outcome(value[other], blocked and entry > 0), other)
        if value[other] == TRUE and not (
            partial and lacks_edge(levels, level_of(state.trail, other))
        ):
            continue

        progress.ticks = ticks + (read - first) // ENTRY
        if value[other] == TRUE:
            keep_false_watch(state, clause, other)
        elif value[other] == UNASSIGNED:
            imply(state, other, entry, IMPLIED)
        else:
            report_conflict(state, clause)
            break
        if state.stops.hit or state.log.size >= log.FULL:
            break

    progress.ticks = ticks + (read - first) // ENTRY
    state.counters.clause_checks += (read - first) // ENTRY
    # Close the gap that moved watches left, so that the list is whole at every pause.
    if write < read:
        for index in range(end - read):
            pool[write + index] = pool[read + index]
        watches.end[falsified] = end - (read - write)
    done = read == end or progress.stage != PROPAGATING
    watches.checked = 0 if done else write - watches.start[falsified]
    return done


@kernel
def other_watch(arena: Ints, clause: int, falsified: int) -> int:
    """Return the watch that is not `falsified`, having put it first and `falsified` second."""
    first = first_literal(clause)
    other = arena[first] ^ arena[first + 1] ^ falsified
    arena[first], arena[first + 1] = other, falsified
    return other


@kernel
def replacement(arena: Ints, value: Bytes, clause: int) -> int:
    """Where in the arena the clause has an unwatched literal that is not false."""
    for index in range(first_literal(clause) + 2, end_of(arena, clause)):
        if value[arena[index]] != FALSE:
            return index
    return NO_REPLACEMENT


@inlined_kernel
def imply(state: State, literal: int, entry: int, move: int) -> None:
    """Assign the last literal of a unit clause at λ, and put its other levels below λ.

    `entry` is the clause, negated if it comes from a watch list as a binary one.
    """
    trail, levels, arena = state.trail, state.levels, state.clauses.arena
    clause = abs(entry)
    assign(trail, literal, levels.current, clause)
    # Its watch list is due soon, and on large formulas waiting for memory is most of the time.
    prefetch(state.watches.pool, state.watches.start[negated(literal)])
    if log.begin(state.log, log.IMPLY):
        log.put_literal(state.log, literal)
        log.put(state.log, levels.id[levels.current])
        log.put(state.log, number_of(state.clauses, clause))
    # The other literal of a binary clause has just turned false, so it is of λ too.
    if levels.partial and entry > 0:
        for index in range(first_literal(clause), end_of(arena, clause)):
            lower = level_of(trail, arena[index])
            if lacks_edge(levels, lower):
                depend_on(state, lower, REASON, clause, literal)
    end_move(state.progress, state.stops, move, literal, number_of(state.clauses, clause))


@kernel
def keep_false_watch(state: State, clause: int, true_literal: int) -> None:
    """A watch stays false because of `true_literal`, so λ must not outlive that one's level."""
    depend_on(state, level_of(state.trail, true_literal), TRUE_WATCH, clause, true_literal)
    end_move(state.progress, state.stops, DEPENDED, NO_LITERAL, number_of(state.clauses, clause))


@kernel
def depend_on(state: State, lower: int, cause: int, clause: int, literal: int) -> None:
    levels, number = state.levels, number_of(state.clauses, clause)
    push_edge(levels, lower, cause, number, literal)
    if log.begin(state.log, log.DEPEND):
        log.put(state.log, levels.id[lower])
        log.put(state.log, levels.id[levels.current])
        log.put(state.log, cause)
        log.put(state.log, number)
        log.put_literal(state.log, literal)


@kernel
def report_conflict(state: State, clause: int) -> None:
    number = number_of(state.clauses, clause)
    state.analysis.conflict = clause
    state.counters.conflicts += 1
    state.progress.stage = ANALYZING
    if log.begin(state.log, log.CONFLICT):
        log.put(state.log, number)
        log.put(state.log, state.levels.id[state.levels.current])
    end_move(state.progress, state.stops, CONFLICTED, NO_LITERAL, number)


@kernel
def outcome(value_of_other: int, blocked: bool) -> int:
    if value_of_other == TRUE:
        return log.BLOCKED if blocked else log.SATISFIED
    return log.UNIT if value_of_other == UNASSIGNED else log.FALSIFIED


@kernel
def log_check(state: State, clause: int, falsified: int, result: int, literal: int) -> None:
    log.begin(state.log, log.CHECK)
    log.put(state.log, number_of(state.clauses, clause))
    log.put_literal(state.log, falsified)
    log.put(state.log, result)
    log.put_literal(state.log, literal)
