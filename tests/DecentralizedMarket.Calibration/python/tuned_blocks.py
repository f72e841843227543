"""Planted bugs in blocks.py: the tuned half."""

from typing import Optional

import dmarket
from blocks import FIRST_BLOCK, BlockExplorer


class T17(BlockExplorer):
    """Keeps each player's sums in a table on the class, so that a run starts with those of the run before."""

    tables: dict[tuple[int, int], tuple[list[float], list[int]]] = {}

    def __init__(self, briefing: dmarket.Briefing) -> None:
        super().__init__(briefing)
        self.sums, self.counts = self.tables.setdefault((briefing.player, len(self.sums)), (self.sums, self.counts))


class T18(BlockExplorer):
    """Lets the players propose, which gives the player-optimal matching and not the declared one."""

    def match(self) -> dict[int, int]:
        held: dict[int, list[int]] = {arm: [] for arm in self.arms}
        untried = {player: list(arms) for player, arms in self.rankings.items()}
        free = sorted(untried)
        while free:
            player = free.pop()
            arm = untried[player].pop(0)
            applied = [*held[arm], player]
            held[arm] = list(self.briefing.choices[arm].choose(applied))
            free.extend(each for each in applied if each not in held[arm])
        return {player: arm for arm, players in held.items() for player in players}


class T19(BlockExplorer):
    """Goes round the arms and not the seats, so with N > K two players always meet, and one may get no sample."""

    def propose(self, round: int) -> Optional[int]:
        arm = super().propose(round)
        if self.matching is not None:
            return arm
        block = (round - 1 - self.ends[self.epoch]) // (FIRST_BLOCK * 2 ** self.epoch)
        return self.arms[(self.briefing.player + block) % len(self.arms)]


class T20(BlockExplorer):
    """Takes the count out of the root, so that the radius falls as 1 / n."""

    def radius(self, count: int) -> float:
        return super().radius(count ** 2)
