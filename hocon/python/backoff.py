"""Be optimistic, but keep away from an arm that rejects you, for longer each time."""

from typing import Optional

import dmarket


class Backoff(dmarket.LearningPlayer):
    defaults = {"growth": 2.0, "confidence": 1.5}

    def __init__(self, briefing: dmarket.Briefing) -> None:
        super().__init__(briefing)
        self.dice = dmarket.Dice(briefing.seed)
        self.wait = [1.0 for _ in briefing.capacities]
        self.free_from = [0 for _ in briefing.capacities]

    def propose(self, round: int) -> Optional[int]:
        width = dmarket.Estimates.width(self.briefing.options["confidence"], round)
        return self.beliefs.most_promising(width, [arm for arm in self.briefing.arms if self.free_from[arm] <= round])

    def learn(self, answer: Optional[dmarket.Answer], board: Optional[dmarket.Board]) -> None:
        if answer is None:
            return
        arm = answer.arm
        if answer.accepted:
            self.wait[arm] = 1.0
        else:
            self.wait[arm] = min(self.wait[arm] * self.briefing.options["growth"], self.briefing.horizon)
            self.free_from[arm] = answer.round + 1 + int(self.dice.random() * self.wait[arm])
