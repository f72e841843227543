"""Planted bugs in clearinghouse.py: the untuned half."""

from typing import Union

import dmarket
from clearinghouse import Applicant, Clearinghouse, Confirmation, Ranking


class U21(Clearinghouse):
    """Counts the rankings that arrive and not their senders, so a repeat makes it match before all are in."""

    arrivals = 0

    def receive(self, sender: dmarket.Peer, message: Union[Ranking, Confirmation], sent_round: int) -> None:
        super().receive(sender, message, sent_round)
        if isinstance(message, Ranking):
            self.arrivals += 1

    def has_all_rankings(self) -> bool:
        return self.arrivals >= self.briefing.players


class U22(Applicant):
    """Holds back an empty ranking, so the clearinghouse waits for ever for a player whom no arm would take."""

    def hand_in(self, ranking: tuple[int, ...], outbox: dmarket.Outbox) -> None:
        if ranking:
            super().hand_in(ranking, outbox)


class U23(Clearinghouse):
    """Stops sending places as soon as any one player has confirmed."""

    def receive(self, sender: dmarket.Peer, message: Union[Ranking, Confirmation], sent_round: int) -> None:
        super().receive(sender, message, sent_round)
        if isinstance(message, Confirmation):
            self.unconfirmed.clear()


class U24(Clearinghouse):
    """Lets the arms propose. The matching is stable, as declared, but a player gains by leaving arms out."""

    def match(self) -> dict[int, int]:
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


class U24Applicant(Applicant):
    target = "any-stable"
