"""All players of many runs as one object over numpy arrays. The first two axes of an array are [run, player]."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar, Mapping, NamedTuple, Optional, Sequence, Union

import numpy as np
from numpy.typing import NDArray

from .briefing import Choice, Rules
from .dice import TO_UNIT, key_of, mix
from .measures import Market
from .participants import Answer, Silent

Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]
Floats = NDArray[np.float64]

_HALF = np.uint64(32)
_LOW_HALF = np.uint64(0xFFFFFFFF)


@dataclass(frozen=True)
class PopulationBriefing(Rules):
    """What the players of all runs know. Their `choices` are None here, since each run may have its own market."""

    runs: int
    """How many runs are played together. It varies, and must make no difference to any of them."""
    player: Ints
    """[run, player]: each player's own number."""
    arms: tuple[int, ...]
    """All arms."""
    takes: Flags
    """[run, player, arm]: whether the player would take the arm. It may propose to no other."""
    seed: Ints
    """[run, player]: the source of each player's randomness. Give it to ArrayDice."""
    run_choices: Optional[tuple[tuple[Choice, ...], ...]]
    """By run and then arm, under `choices = known`."""

    def place_of(self, arm: Ints) -> Ints:
        """[run, player]: where each player's given arm lies in an array [run, player, arm], for `take` and `put`."""
        return self._rows + arm

    @cached_property
    def _rows(self) -> Ints:
        return np.arange(0, self.takes.size, len(self.arms), dtype=np.int64).reshape(self.seed.shape)


class Answers(NamedTuple):
    """A round's answers, each array as [run, player]."""

    round: int
    arm: Ints
    """The arm that answered, or -1 after sitting out or a loss."""
    accepted: Flags
    payment: Floats
    """0 unless the player was accepted."""
    silent: Flags


class Boards:
    """Whom each arm accepted in a round."""

    def __init__(self, shared: Ints, own: Optional[Ints]) -> None:
        self._shared = shared
        self._own = own

    @property
    def arm(self) -> Ints:
        """[run, player]: the arm that accepted the player, or -1. If a lie shows it at two, this is the later."""
        if self._own is not None:
            raise ValueError("a fault has shown players different boards in this round, so use board.seen_by")
        return self._shared

    @property
    def seen_by(self) -> Ints:
        """[run, observer, player]: the same as each observer saw it, which differs under faults."""
        runs, players = self._shared.shape
        return np.broadcast_to(self._shared[:, None], (runs, players, players)) if self._own is None else self._own


class Population:
    """Keep each player's state in attributes that are arrays [run, player, ...].

    Those rows are left as they were while a player is away, and start afresh when it restarts blank.
    """

    defaults: ClassVar[Optional[Mapping[str, Any]]] = None
    """The options with their defaults. If given, a scenario may set no others."""

    allows_learning_arms: ClassVar[bool] = False
    """Whether the protocol is meant for arms that learn. If not, it runs against them with a warning."""

    allows_ties: ClassVar[bool] = False
    """Whether the protocol is meant for markets with ties. If not, it runs there with a warning."""

    def __init__(self, briefing: PopulationBriefing) -> None:
        self.briefing = briefing

    @staticmethod
    def regret_bound(market: Market, rules: Rules) -> Union[float, Sequence[float], None]:
        """The bound on expected regret that `dmarket refute` tries to break, for all players or for each; or None."""
        return None

    @staticmethod
    def learning_time(market: Market, rules: Rules) -> Optional[float]:
        """Ample rounds to learn the market, after which a search takes a miss for a failure; or None."""
        return None

    def propose(self, round: int) -> Union[NDArray[np.integer[Any]], Silent]:
        """[run, player]: the arm to propose to in this round, counted from 1, or -1 to sit out."""
        raise NotImplementedError(f"{type(self).__name__} has no method propose")

    def observe(self, answers: Answers, board: Optional[Boards]) -> None:
        """The round's outcome. There is no board under own feedback."""

    def observe_stray(self, run: int, player: int, answer: Answer) -> None:
        """One answer out of turn: one that was delayed, or the repeat of the last."""


class ArrayDice:
    """A `Dice` for each player of each run, with the draws that it would get as a Player."""

    _MOST_AHEAD = 64

    def __init__(self, seed: Ints) -> None:
        self._key: NDArray[np.uint64] = key_of(seed.astype(np.uint64), np.uint64)
        self._counts = np.zeros(seed.shape, np.uint64)

        # Each player has a row of draws made ahead, from its count on. `_places` has the index of its next one.
        self._ahead: NDArray[np.uint64] = np.empty((*seed.shape, 0), np.uint64)
        self._starts = self._places = np.zeros(seed.shape, np.int64)
        self._calls_left = 0

    def random(self, where: Optional[Flags] = None) -> Floats:
        """[run, player]: uniform from 0, inclusive, to 1, exclusive. Only those in `where` use up a draw."""
        draws: Floats = (self._next(where) >> np.uint64(11)) * TO_UNIT
        return draws

    def integers(self, count: Union[int, Ints], where: Optional[Flags] = None) -> Ints:
        """[run, player]: uniform from 0, inclusive, to `count`, exclusive. A count of 0 gives 0."""
        factor = np.asarray(count).astype(np.uint64)
        if int(factor.max(initial=0) if factor.ndim else factor) <= 1 << 32:
            # The usual case needs only half of the long multiplication.
            bits = self._next(where)
            high = ((bits >> _HALF) * factor + ((bits & _LOW_HALF) * factor >> _HALF)) >> _HALF
        else:
            is_wrong = (np.asarray(count) < 0) | (factor > np.uint64(1 << 63))
            if np.any(is_wrong if where is None else is_wrong & np.asarray(where, bool)):
                raise ValueError("the count must be from 0 to 2**63")
            high = _high_word(self._next(where), factor)
        draws: Ints = high.astype(np.int64)
        return draws

    def state(self) -> dict[str, NDArray[np.uint64]]:
        """The arrays that decide its further draws."""
        self._counts += (self._places - self._starts).astype(np.uint64)
        self._places = self._starts.copy()
        self._ahead = self._ahead[:, :, :0]
        self._calls_left = 0
        return {"key": self._key, "counts": self._counts}

    def _next(self, where: Optional[Flags]) -> NDArray[np.uint64]:
        if self._calls_left == 0:
            self._draw_ahead()
        self._calls_left -= 1
        bits = self._ahead.take(self._places)
        self._places += 1 if where is None else np.asarray(where, bool)
        return bits

    def _draw_ahead(self) -> None:
        """Renews the rows that are half used. Rows start short, since `state` discards them while anybody is away."""
        length = self._ahead.shape[2]
        if length < self._MOST_AHEAD:
            length = max(1, 2 * length)
            self.state()
            self._ahead = np.empty((*self._key.shape, length), np.uint64)
            self._starts = np.arange(0, self._ahead.size, length, dtype=np.int64).reshape(self._key.shape)
            self._places = self._starts.copy()
            due = np.ones(self._key.shape, bool)
        else:
            due = self._places - self._starts > length // 2
            self._counts[due] += (self._places - self._starts)[due].astype(np.uint64)
            self._places[due] = self._starts[due]
        numbers = self._counts[due][:, None] + np.arange(length, dtype=np.uint64)
        self._ahead[due] = mix(self._key[due][:, None] ^ mix(numbers, np.uint64), np.uint64)
        self._calls_left = max(1, length // 2)


def _high_word(left: Any, right: Any) -> Any:
    """The upper 64 bits of a product, by halves, since numpy has no integer of 128 bits."""
    left_high, left_low = left >> _HALF, left & _LOW_HALF
    right_high, right_low = right >> _HALF, right & _LOW_HALF
    middle = left_high * right_low + (left_low * right_low >> _HALF)
    carry = (left_low * right_high + (middle & _LOW_HALF)) >> _HALF
    return left_high * right_high + (middle >> _HALF) + carry
