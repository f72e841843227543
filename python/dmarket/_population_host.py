"""Plays one Population: turns the program's arrays into calls, and keeps absent players out of them."""

import dataclasses
import random
from types import ModuleType
from typing import Any, Callable, Optional, Sequence, TypeVar

import numpy as np
from numpy.typing import NDArray

from ._convert import choices_of, rules_of
from .participants import Answer, Silent
from .population import Answers, ArrayDice, Boards, Flags, Population, PopulationBriefing

# What a step holds, as in PopulationArrays.cs.
SHARED_BOARD, OWN_BOARDS, MISSED_ANSWERS, MISSED_MOVES = 4, 8, 16, 32

_MOST_DEPTH = 5

# Looked up once, since every round needs them.
_INT, _FLAG, _FLOAT = np.dtype(np.int64), np.dtype(bool), np.dtype(np.float64)
_new_tuple = tuple.__new__

_Result = TypeVar("_Result")


class PopulationHost:
    def __init__(
        self, cls: type[Population], fields: dict[str, Any], takes: bytearray, runs: Optional[int] = None
    ) -> None:
        """With `runs`, it plays only that many of the first runs that the fields and the steps describe."""
        self._cls = cls
        seed = np.array(fields["seeds"], np.int64).reshape(-1, fields["players"])[:runs]
        self._shape = (len(seed), fields["players"])
        self._slots = len(fields["seeds"])
        choices = fields["runChoices"] and fields["runChoices"][:runs]
        self._briefing = PopulationBriefing(
            **rules_of(fields),
            runs=len(seed),
            player=_read_only(np.indices(seed.shape)[1]),
            arms=tuple(range(len(fields["capacities"]))),
            takes=_read_only(np.ndarray((*seed.shape, len(fields["capacities"])), bool, takes)),
            seed=_read_only(seed),
            run_choices=choices and tuple(choices_of(run, fields["capacities"]) for run in choices),
        )
        self._population = cls(self._briefing)
        self._strays: list[tuple[int, int, Answer]] = []

    def mixes_runs(self) -> bool:
        """Whether one generator serves all runs, so that each run's draws depend on the others."""
        kinds = (np.random.Generator, np.random.RandomState, random.Random)
        return any(isinstance(value, kinds) for value in vars(self._population).values())

    def observe_stray(self, run: int, player: int, answer: Answer, is_late: bool) -> None:
        # A late answer comes before the round's own, and a repeat after it.
        if is_late:
            self._population.observe_stray(run, player, answer)
        else:
            self._strays.append((run, player, answer))

    def observe(self, round: int, flags: int, data: bytearray) -> None:
        """The arrays lie end to end, the widest first. The boards that only faults bring come last."""
        shape = self._shape
        count = self._slots
        answers = _new_tuple(Answers, (
            round,
            np.ndarray(shape, _INT, data, 0),
            np.ndarray(shape, _FLAG, data, 24 * count),
            np.ndarray(shape, _FLOAT, data, 8 * count),
            np.ndarray(shape, _FLAG, data, 25 * count),
        ))
        board = None
        if flags & SHARED_BOARD:
            own: Any = np.ndarray((*shape, shape[1]), np.int64, data, 32 * count) if flags & OWN_BOARDS else None
            board = Boards(np.ndarray(shape, np.int64, data, 16 * count), own)
        if flags & MISSED_ANSWERS:
            self._without(np.ndarray(shape, bool, data, 26 * count), lambda: self._population.observe(answers, board))
        else:
            self._population.observe(answers, board)
        while self._strays:
            self._population.observe_stray(*self._strays.pop(0))

    def propose(self, round: int, flags: int, data: bytearray) -> bytes:
        """Each move as twice its arm, and one more if it is silent."""
        moves: Any
        if flags & MISSED_MOVES:
            present: Flags = np.ndarray(self._shape, bool, data, 27 * self._slots)
            moves = self._without(present, lambda: self._population.propose(round))
        else:
            moves = self._population.propose(round)
        if type(moves) is np.ndarray and moves.dtype is _INT and moves.shape == self._shape:
            return (moves + moves).tobytes()
        arms = np.asarray(moves.arm if isinstance(moves, Silent) else moves)
        if arms.shape != self._shape or arms.dtype.kind not in "iu":
            raise TypeError(
                f"propose must return integers of shape {self._shape}, by run and player, and not {arms.dtype} of "
                f"shape {arms.shape}"
            )
        codes = np.add(arms, arms, dtype=np.int64, casting="unsafe")
        if isinstance(moves, Silent):
            codes += np.asarray(moves.where, bool)
        return codes.tobytes()

    def restart(self, slots: Sequence[int], seeds: Sequence[int]) -> None:
        """Gives some players the rows of a new population."""
        blank = np.zeros(self._shape, bool)
        blank.put(slots, True)
        seed = self._briefing.seed.copy()
        seed.put(slots, seeds)
        self._briefing = dataclasses.replace(self._briefing, seed=_read_only(seed))
        fresh = self._cls(self._briefing)
        for name, value in vars(self._population).items():
            if not self._rows(value) and not _is_same(value, vars(fresh).get(name)):
                raise TypeError(
                    f"a player restarts blank, but there is no telling which part of self.{name} is its own; keep "
                    "all that changes in arrays [run, player, ...]"
                )
        new = self._rows(fresh)
        for name, rows in self._rows(self._population).items():
            if name not in new:
                raise TypeError(f"a player restarts blank, so {name} must be made in __init__")
            rows[blank] = new[name][blank]

    def _without(self, present: Flags, call: Callable[[], _Result]) -> _Result:
        absent = ~present
        before = {name: rows[absent] for name, rows in self._rows(self._population).items()}
        result = call()
        for name, rows in self._rows(self._population).items():
            if name in before:
                rows[absent] = before[name]
        return result

    def _rows(self, holder: Any, path: str = "self", depth: int = 0) -> dict[str, NDArray[Any]]:
        """The arrays [run, player, ...] that can change, also those inside the user's own objects, lists and dicts."""
        if isinstance(holder, np.ndarray):
            return {path: holder} if holder.shape[:2] == self._shape and holder.flags.writeable else {}
        if isinstance(holder, ArrayDice):
            holder = holder.state()
        if depth == _MOST_DEPTH or isinstance(holder, (PopulationBriefing, type, ModuleType)):
            return {}
        if isinstance(holder, (list, tuple)):
            holder = dict(enumerate(holder))
        parts = holder if isinstance(holder, dict) else getattr(holder, "__dict__", {})
        return {
            name: rows for key, part in parts.items()
            for name, rows in self._rows(part, f"{path}.{key}", depth + 1).items()
        }


def _read_only(array: NDArray[Any]) -> NDArray[Any]:
    array.flags.writeable = False
    return array


def _is_same(old: Any, new: Any) -> bool:
    if isinstance(old, PopulationBriefing) or (isinstance(old, np.ndarray) and not old.flags.writeable):
        return True
    if isinstance(old, (tuple, list)) and isinstance(new, (tuple, list)):
        return len(old) == len(new) and all(map(_is_same, old, new))
    return bool(np.array_equal(old, new)) if isinstance(old, np.ndarray) else old is new or bool(old == new)
