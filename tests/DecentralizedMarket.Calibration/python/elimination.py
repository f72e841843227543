"""Successive elimination inside deferred acceptance, on a player's own feedback alone.

Each player has its own turn at each arm. It explores in those turns until one arm is clearly the best that it has left,
and then proposes there in every round. In its own turn a player meets only those who have settled, so a rejection then
is one of deferred acceptance, and strikes the arm out.
"""

from typing import Optional

import dmarket

DELTA = 0.05


class Eliminator(dmarket.LearningPlayer):
    feedback = "own"
    target = "player-optimal"
    exploring = "ends"
    markets = ("responsive",)

    def __init__(self, briefing: dmarket.Briefing) -> None:
        super().__init__(briefing)
        self.struck: set[int] = set()
        self.favourite: Optional[int] = None
        # A union bound over players, arms and counts.
        events = 2 * briefing.players * len(briefing.capacities) * briefing.horizon
        self.width = dmarket.Estimates.width(2 * self.variance(), int(events / DELTA))

    def variance(self) -> float:
        return self.briefing.noise_scale ** 2

    def turn(self, round: int) -> int:
        """Idle places are added to the arms, so that no two players have the same turn."""
        return (self.briefing.player + round) % max(self.briefing.players, len(self.briefing.capacities))

    def arms_left(self) -> list[int]:
        return [arm for arm in self.beliefs.arms if arm not in self.struck]

    def bounds(self, arm: int) -> tuple[float, float]:
        return self.beliefs.lower(arm, self.width), self.beliefs.upper(arm, self.width)

    def contenders(self) -> list[int]:
        bounds = {arm: self.bounds(arm) for arm in self.arms_left()}
        bar = max((lower for lower, _ in bounds.values()), default=0.0)
        return [arm for arm, (_, upper) in bounds.items() if upper >= bar]

    def propose(self, round: int) -> Optional[int]:
        if self.favourite is None:
            contenders = self.contenders()
            if len(contenders) != 1:
                return self.explore(round, contenders)
            self.favourite = contenders[0]
        return self.favourite

    def explore(self, round: int, contenders: list[int]) -> Optional[int]:
        arm = self.turn(round)
        return arm if arm in contenders else None

    def learn(self, answer: Optional[dmarket.Answer], board: Optional[dmarket.Board]) -> None:
        if answer and not answer.accepted and answer.arm == self.turn(answer.round):
            self.strike(answer.arm)

    def strike(self, arm: int) -> None:
        self.struck.add(arm)
        self.favourite = None
