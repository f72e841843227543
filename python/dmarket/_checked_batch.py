"""Plays several runs as one Population, and the first of them as another, to see that no run affects the others."""

import io
import sys
from typing import Any, Callable, Optional, Sequence

from ._population_host import PopulationHost
from .participants import Answer
from .population import Population


class CheckedBatch:
    """Takes the calls of a PopulationHost. Those of the lone run are put off until `catch_up`."""

    def __init__(self, cls: type[Population], fields: dict[str, Any], takes: bytearray) -> None:
        self._players: int = fields["players"]
        self._batch = PopulationHost(cls, fields, takes)
        self._differs = False
        self._discard = _Discard()
        self._alone: PopulationHost

        # Each call with its arguments, and what it returned for the first run of the batch.
        self._calls: list[tuple[Callable[..., Any], tuple[Any, ...], Optional[bytes]]] = []
        self._calls.append((self._create, (cls, fields, takes), None))
        self.catch_up()

    def mixes_runs(self) -> bool:
        self.catch_up()
        return self._differs or self._batch.mixes_runs()

    def observe_stray(self, run: int, player: int, answer: Answer, is_late: bool) -> None:
        self._batch.observe_stray(run, player, answer, is_late)
        if run == 0 and not self._differs:
            self._calls.append((self._alone.observe_stray, (run, player, answer, is_late), None))

    def observe(self, round: int, flags: int, data: bytearray) -> None:
        if not self._differs:
            # A copy, because the batch may write to its answers.
            self._calls.append((self._alone.observe, (round, flags, data.copy()), None))
        self._batch.observe(round, flags, data)

    def propose(self, round: int, flags: int, data: bytearray) -> bytes:
        moves = self._batch.propose(round, flags, data)
        if not self._differs:
            self._calls.append((self._alone.propose, (round, flags, data), moves[:8 * self._players]))
        return moves

    def restart(self, slots: Sequence[int], seeds: Sequence[int]) -> None:
        self._batch.restart(slots, seeds)
        own = [(slot, seed) for slot, seed in zip(slots, seeds) if slot < self._players]
        if own and not self._differs:
            self._calls.append((self._alone.restart, tuple(zip(*own)), None))

    def catch_up(self) -> None:
        """A failure counts as a difference. The runs are then played alone, and that reports it."""
        output, sys.stdout = sys.stdout, self._discard
        try:
            for call, arguments, expected in self._calls:
                if call(*arguments) != expected:
                    self._differs = True
        except Exception:
            self._differs = True
        finally:
            sys.stdout = output
            self._calls.clear()

    def _create(self, cls: type[Population], fields: dict[str, Any], takes: bytearray) -> None:
        self._alone = PopulationHost(cls, fields, takes, runs=1)


class _Discard(io.StringIO):
    def write(self, text: str) -> int:
        return len(text)
