"""A branch is one line of play: its script, and what is known of where that leads."""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from pocdcl.debugger.time_travel.script import Intervention, Script, before
from pocdcl.engine.driving.driver import Engine, Result
from pocdcl.engine.driving.events import Event, Sample
from pocdcl.engine.structures.progress import Counters, Progress

MAX_SAMPLES = 20_000
START = Sample(*[0] * len(Sample._fields))


class When(NamedTuple):
    """The time of a tick, in the numbers that users see."""

    step: int
    conflicts: int


@dataclass(eq=False)
class Branch:
    name: str
    script: Script = ()
    cursor: int = 0
    # The furthest tick that the user has seen, and the digest of the state there.
    reached: int = 0
    digest: str = ""
    # The furthest that the search has been computed, with the totals there and on the way.
    horizon: Progress = field(default_factory=Progress)
    totals: Counters = field(default_factory=Counters)
    result: Result = "UNKNOWN"
    samples: list[Sample] = field(default_factory=list)
    stride: int = 1
    acted: dict[int, When] = field(default_factory=dict)  # By the ticks of the moves.
    # Moves by hand that the solver would have made anyway. They only name the branch.
    agreed: Script = ()

    @property
    def moves(self) -> Script:
        """All that the user did on this branch, in order."""
        return tuple(sorted((*self.script, *self.agreed), key=lambda act: act.tick))

    def note_event(self, event: Event) -> None:
        """Keep a sample. They are running totals, so thinning them loses detail but no sum."""
        if event["event"] != "sample":
            return
        sample: Sample = event["totals"]
        if sample.tick > self.horizon.ticks and sample.conflicts % self.stride == 0:
            self.samples.append(sample)
        if len(self.samples) > MAX_SAMPLES:
            self.stride *= 2
            self.samples = [kept for kept in self.samples if kept.conflicts % self.stride == 0]

    def note_state(self, engine: Engine) -> None:
        if engine.tick > self.horizon.ticks:
            self.horizon = replace(engine.progress)
            self.totals = replace(engine.state.counters)
            self.result = engine.result

    def note_act(self, engine: Engine) -> None:
        """Note the step and the conflict of this state, in which the script makes a move."""
        self.acted[engine.tick] = When(engine.progress.steps, engine.state.counters.conflicts)

    def note_agreed(self, act: Intervention, engine: Engine) -> None:
        """Note a move that the user made in this state, and that the solver would have made too."""
        self.agreed = tuple(sorted({*self.agreed, act}))
        self.note_act(engine)

    def spaced_samples(self, most: int) -> list[Sample]:
        """Return the last sample in each of `most` equal stretches of steps, from the start."""
        ends = (self.horizon.steps * part // most for part in range(1, most + 1))
        counts = {bisect_right(self.samples, end, key=lambda sample: sample.step) for end in ends}
        return [START, *(self.samples[count - 1] for count in sorted(counts) if count)]

    def samples_by_conflict(self, most: int, tick: int) -> list[Sample]:
        """Return the first sample and at most `most` more up to `tick`, evenly by conflict."""
        past = self.samples[: bisect_right(self.samples, tick, key=lambda sample: sample.tick)]
        last = past[-1].conflicts if past else 0
        ends = (-(-last * part // most) for part in range(1, most + 1) if last)
        places = {bisect_left(past, end, key=lambda sample: sample.conflicts) for end in ends}
        return [START, *(past[place] for place in sorted(places))]

    def forked(self, name: str, script: Script, engine: Engine, digest: str) -> "Branch":
        """Return a branch that shares this one's past up to the state of `engine`."""
        tick = engine.tick
        samples = [sample for sample in self.samples if sample.tick <= tick]
        fork = Branch(name, script, tick, tick, digest, samples=samples, stride=self.stride)
        fork.acted, fork.agreed = dict(self.acted), before(self.agreed, tick)
        fork.note_act(engine)
        fork.note_state(engine)
        return fork
