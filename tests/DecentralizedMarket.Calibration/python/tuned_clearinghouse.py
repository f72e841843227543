"""Planted bugs in clearinghouse.py: the tuned half."""

from typing import Optional, Union

import dmarket
from clearinghouse import Applicant, Clearinghouse, Place, Receipt


class T21(Applicant):
    """Sends its ranking once, and does not wait for the receipt."""

    def hand_in(self, ranking: tuple[int, ...], outbox: dmarket.Outbox) -> None:
        super().hand_in(ranking, outbox)
        self.has_receipt = True


class T22(Applicant):
    """Expects an answer to every proposal, and throws when one is lost."""

    proposed: Optional[int] = None
    rejections = 0

    def propose(self, round: int) -> Optional[int]:
        self.proposed = super().propose(round)
        return self.proposed

    def learn(self, answer: dmarket.Answer, board: Optional[dmarket.Board]) -> None:
        if self.proposed is not None and not answer.accepted:
            self.rejections += 1


class T23(Applicant):
    """Takes any receipt to mean that its place is still to come, even a late one that follows the place."""

    def receive(self, sender: dmarket.Peer, message: Union[Receipt, Place], sent_round: int) -> None:
        super().receive(sender, message, sent_round)
        if isinstance(message, Receipt):
            self.place = None


class T24(Clearinghouse):
    """Takes whichever extreme stable matching has the lower sum of both sides' ranks, which pays a liar."""

    def match(self) -> dict[int, int]:
        return min(super().match(), self.arms_propose(), key=self.sum_of_ranks)

    def sum_of_ranks(self, matching: dict[int, int]) -> int:
        return sum(
            self.rankings[player].index(arm) + self.briefing.choices[arm].ranking.index(player)
            for player, arm in matching.items())

    def arms_propose(self) -> dict[int, int]:
        declined: set[tuple[int, int]] = set()
        while True:
            matching: dict[int, int] = {}
            before = len(declined)
            for arm, choice in enumerate(self.briefing.choices):
                willing = [each for each, arms in self.rankings.items() if arm in arms and (each, arm) not in declined]
                for player in choice.choose(willing):
                    offers = sorted({arm, matching.get(player, arm)}, key=self.rankings[player].index)
                    matching[player] = offers[0]
                    declined.update((player, worse) for worse in offers[1:])
            if len(declined) == before:
                return matching


class T24Applicant(Applicant):
    target = "any-stable"
