"""Planted bugs in elimination.py: the tuned half."""

import random
from typing import Optional

import dmarket
from elimination import Eliminator


class T13(Eliminator):
    """Uses Hoeffding's radius for payments from 0 to 1, whatever the noise."""

    def variance(self) -> float:
        return 0.25


class T14(Eliminator):
    """Skips one turn in ten, by a generator that has no seed."""

    def __init__(self, briefing: dmarket.Briefing) -> None:
        super().__init__(briefing)
        self.generator = random.Random()

    def explore(self, round: int, contenders: list[int]) -> Optional[int]:
        return None if self.generator.random() < 0.1 else super().explore(round, contenders)


class T15(Eliminator):
    """Keeps its table of samples on the class, so that all players fill the same one."""

    table: dmarket.Estimates

    def __init__(self, briefing: dmarket.Briefing) -> None:
        super().__init__(briefing)
        type(self).table = self.samples

    def learn(self, answer: Optional[dmarket.Answer], board: Optional[dmarket.Board]) -> None:
        if answer and answer.accepted and self.table is not self.samples:
            self.table.add(answer.arm, answer.payment)
        super().learn(answer, board)

    def bounds(self, arm: int) -> tuple[float, float]:
        return self.table.lower(arm, self.width), self.table.upper(arm, self.width)


class T16(Eliminator):
    """Tests its favourite for truth, so it never settles on arm 0 and only takes its turns there."""

    def propose(self, round: int) -> Optional[int]:
        return super().propose(round) or self.explore(round, self.contenders())
