"""A player that keeps estimates, and so can be made to stall, delay and misreport with no code of its own."""

import math
from functools import cached_property
from typing import Iterable, Mapping, NamedTuple, Optional, Sequence, Union

from .briefing import Briefing
from .participants import Answer, Board, PaymentTotal, Player


class Estimates:
    """The number n and the mean m of a player's samples of each arm. Bounds are m ± width / sqrt(n)."""

    def __init__(self, arm_count: int, arms: Iterable[int]) -> None:
        self.arms = tuple(arms)
        """The arms that the player would take, in ascending order."""
        self.counts = [0] * arm_count
        self.means = [0.0] * arm_count
        self._spreads = [math.inf] * arm_count
        self._takes = frozenset(self.arms)
        self._is_undecided = False

    @staticmethod
    def width(confidence: float, time: int) -> float:
        """sqrt(confidence · ln time). It is never quite 0, so that an unsampled arm's bounds stay infinite."""
        return max(math.sqrt(confidence * math.log(time)), 1e-150)

    def takes(self, arm: int) -> bool:
        return arm in self._takes

    def upper(self, arm: int, width: float) -> float:
        return self.means[arm] + width * self._spreads[arm]

    def lower(self, arm: int, width: float) -> float:
        return self.means[arm] - width * self._spreads[arm]

    def add(self, arm: int, payment: float) -> None:
        self.counts[arm] += 1
        share = 1.0 / self.counts[arm]
        self.means[arm] += (payment - self.means[arm]) * share
        self._spreads[arm] = math.sqrt(share)

    def add_many(self, arm: int, count: int, mean: float) -> None:
        self.counts[arm] += count
        self.means[arm] += (mean - self.means[arm]) * (count / self.counts[arm])
        self._spreads[arm] = math.sqrt(1.0 / self.counts[arm])

    def most_promising(self, width: float, arms: Optional[Iterable[int]] = None) -> Optional[int]:
        """Of these arms, or of all that it would take, the first with the highest upper bound."""
        best, highest = None, -math.inf
        means, spreads, takes = self.means, self._spreads, self._takes
        for arm in self.arms if arms is None else arms:
            upper = means[arm] + width * spreads[arm]
            if upper > highest and arm in takes:
                best, highest = arm, upper
        return best

    def clear_best(self, arms: Iterable[int], width: float) -> Optional[int]:
        """The one of these arms whose lower bound is above every other's upper bound, if there is one."""
        taken = sorted(filter(self.takes, arms), key=lambda arm: -self.upper(arm, width))
        is_clear = len(taken) == 1 or (len(taken) > 1 and self.lower(taken[0], width) > self.upper(taken[1], width))
        return taken[0] if is_clear and not self._is_undecided else None

    def undecided(self) -> "Estimates":
        """A staller's live view: the real counts, and no arm ever better than another."""
        view = Estimates(len(self.counts), self.arms)
        view.counts = self.counts
        view._spreads = self._spreads
        view._is_undecided = True
        return view

    def sure_of(self, ranking: Sequence[int]) -> "Estimates":
        """A liar's estimates: sure of the ranking, as if from endless samples."""
        sure = Estimates(len(self.counts), sorted(ranking))
        sure.counts = [2**31 - 1] * len(self.counts)
        sure._spreads = [0.0] * len(self.counts)
        for rank, arm in enumerate(ranking):
            sure.means[arm] = 1 - rank / len(ranking)
        return sure


class _Lie(Estimates):
    """False estimates whose means appear only once they are read, so that an audit can tell whether it arrived."""

    def __init__(self, false: Estimates) -> None:
        vars(self).update(vars(false))
        self._hidden: list[float] = vars(self).pop("means")

    @cached_property
    def means(self) -> list[float]:  # type: ignore[override]
        return self._hidden


class Doubt(NamedTuple):
    """What a player has yet to find out: the best `places` of these arms, in order."""

    arms: Sequence[int]
    places: int = 1
    until_round: Optional[int] = None
    """The last round of exploring, for a player that goes by a schedule and not by its bounds."""


class LearningPlayer(Player):
    """Turns its payments into `samples`. Decide by `beliefs`, which are the same unless a deviation replaces them."""

    def __init__(self, briefing: Briefing) -> None:
        super().__init__(briefing)
        self.samples = self.beliefs = Estimates(len(briefing.capacities), briefing.arms)
        self._lies: list[_Lie] = []
        self._last_answered = 0

    def __init_subclass__(cls) -> None:
        for name in ("observe", "observe_stray"):
            if name in vars(cls):
                raise TypeError(f"{cls.__name__} is a LearningPlayer, so override learn or learn_late and not {name}")

    def doubt(self) -> Union[Doubt, Sequence[int], None]:
        """The arms among which it has yet to find the best, or None once it has decided.

        Without this method, a run that ends off its target is undecided, since the player may still be learning.
        """
        return None

    def learn(self, answer: Optional[Answer], board: Optional[Board]) -> None:
        """The round's outcome, after any payment has been added to `samples`."""

    def learn_late(self, answer: Answer) -> None:
        """A delayed answer, after any payment has been added to `samples`."""

    def reconsider(self) -> None:
        """The `beliefs` have been replaced: let go of what was concluded from the old ones."""

    def observe(self, answer: Optional[Answer], board: Optional[Board]) -> None:
        if answer is not None:
            self._take(answer)
        self.learn(answer, board)

    def observe_stray(self, answer: Answer) -> None:
        # A repeat comes straight after its original, and is not a second sample.
        if answer.round != self._last_answered:
            self._take(answer)
            self.learn_late(answer)

    def leap(self, payments: Sequence[PaymentTotal]) -> None:
        for total in payments:
            if not total.silent:
                self.samples.add_many(total.arm, total.times, total.mean)

    def describe(self) -> Mapping[str, object]:
        return {"counts": self.samples.counts, "means": [round(mean, 4) for mean in self.samples.means]}

    def _take(self, answer: Answer) -> None:
        self._last_answered = answer.round
        if answer.accepted and not answer.silent:
            self.samples.add(answer.arm, answer.payment)

    def _copy_samples(self) -> list[Sequence[float]]:
        return [self.samples.counts, self.samples.means]

    def _impose(self, is_undecided: bool, ranking: Optional[Sequence[int]]) -> None:
        self.beliefs = self.samples
        if ranking is not None or is_undecided:
            self._lies.append(_Lie(self.samples.undecided() if ranking is None else self.samples.sure_of(ranking)))
            self.beliefs = self._lies[-1]
        self.reconsider()

    def _has_read_false_beliefs(self) -> bool:
        return any("means" in vars(lie) for lie in self._lies)
