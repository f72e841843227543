"""Planted bugs in elimination.py: the untuned half."""

from typing import Optional

import dmarket
from elimination import Eliminator


class U13(Eliminator):
    """Takes turns modulo K, so with N > K two explorers meet, and the loser strikes the arm out."""

    def turn(self, round: int) -> int:
        return (self.briefing.player + round) % len(self.briefing.capacities)


class U14(Eliminator):
    """Throws once every arm has rejected it."""

    def contenders(self) -> list[int]:
        bar = max(self.bounds(arm)[0] for arm in self.arms_left())
        return [arm for arm in self.arms_left() if self.bounds(arm)[1] >= bar]


class U15(Eliminator):
    """Strikes an arm out at any rejection, even one that a passing explorer caused."""

    def learn(self, answer: Optional[dmarket.Answer], board: Optional[dmarket.Board]) -> None:
        if answer and not answer.accepted:
            self.strike(answer.arm)


class U16(Eliminator):
    """When it loses its favourite, it takes the next best mean without exploring again."""

    def strike(self, arm: int) -> None:
        was_settled = self.favourite is not None
        super().strike(arm)
        if was_settled:
            self.favourite = max(self.arms_left(), key=lambda each: self.beliefs.means[each], default=None)
