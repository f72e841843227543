"""Planted bugs in blocks.py: the untuned half."""

from typing import Optional

import dmarket
from blocks import BlockExplorer, Ranking


class U17(BlockExplorer):
    """Each arm offers one seat, whatever its capacity."""

    def seats_on_offer(self) -> list[int]:
        return list(self.arms)


class U18(BlockExplorer):
    """Looks whether all rankings are in only when one arrives, which never happens to a lone player."""

    def receive(self, sender: dmarket.Peer, message: Ranking, sent_round: int) -> None:
        super().receive(sender, message, sent_round)
        self.commit_if_complete()

    def end_pass(self) -> bool:
        return False


class U19(BlockExplorer):
    """Rounds its means to one decimal, so it may never tell two close arms apart."""

    def mean(self, arm: int) -> float:
        return round(super().mean(arm), 1)


class U20(BlockExplorer):
    """Waits for samples of every arm, even of one that has no seats."""

    def sure_ranking(self) -> Optional[tuple[int, ...]]:
        return None if 0 in self.counts else super().sure_ranking()
