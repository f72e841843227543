"""Players send a platform their optimistic rankings, and it tells each where to go. With a deviation and a measure."""

from typing import Any, NamedTuple, Optional

import dmarket
from dmarket import PLATFORM, Peer


@dmarket.message("wishes", "player", "platform")
class Wishes(NamedTuple):
    arms: tuple[int, ...]


@dmarket.message("place", "platform", "player")
class Place(NamedTuple):
    arm: Optional[int]


class Applicant(dmarket.LearningPlayer):
    defaults = {"period": 10, "confidence": 1.5}
    messages = (Wishes, Place)
    arm: Optional[int] = None

    @staticmethod
    def passes(rules: dmarket.Rules) -> dmarket.Passes:
        return dmarket.Passes(after=range(0, rules.horizon, rules.options["period"]))

    def propose(self, round: int) -> Optional[int]:
        return self.arm

    def send(self, round: int, outbox: dmarket.Outbox) -> None:
        width = dmarket.Estimates.width(self.briefing.options["confidence"], round + 1)
        outbox.send(PLATFORM, Wishes(tuple(sorted(self.beliefs.arms, key=lambda arm: -self.beliefs.upper(arm, width)))))

    def receive(self, sender: Peer, message: Place, sent_round: int) -> None:
        self.arm = message.arm


class Matchmaker(dmarket.Platform):
    def __init__(self, briefing: dmarket.PlatformBriefing) -> None:
        super().__init__(briefing)
        self.wishes: dict[int, tuple[int, ...]] = {}

    def receive(self, sender: Peer, message: Wishes, sent_round: int) -> None:
        self.wishes[sender.number] = message.arms

    def send(self, round: int, outbox: dmarket.Outbox) -> None:
        """Deferred acceptance: a player goes down its list until an arm keeps it."""
        choices = self.briefing.choices or ()
        held: list[list[int]] = [[] for _ in choices]
        untried = {player: list(arms) for player, arms in self.wishes.items()}
        free = sorted(untried)
        while free:
            player = free.pop()
            if untried[player]:
                arm = untried[player].pop(0)
                applied = [*held[arm], player]
                held[arm] = choices[arm].choose(applied)
                free.extend(each for each in applied if each not in held[arm])
        places = {player: arm for arm, players in enumerate(held) for player in players}
        for player in self.wishes:
            outbox.send(Peer("player", player), Place(places.get(player)))


class Picky(dmarket.Deviation):
    """Tells the platform only its first few wishes."""

    defaults = {"keep": 1}

    def send_instead(self, round: int, to: Peer, honest: Wishes) -> Any:
        return Wishes(honest.arms[:self.briefing.options["keep"]])


class IdleRounds(dmarket.Measure):
    """The rounds in which a player had no arm."""

    def __init__(self, market: dmarket.Market) -> None:
        super().__init__(market)
        self.idle = [0 for _ in market.player_names]

    def on_round(self, round: dmarket.Round) -> None:
        for player, arm in enumerate(round.matching):
            self.idle[player] += arm == -1

    def of_player(self, player: int) -> int:
        return self.idle[player]

    def of_run(self) -> int:
        return sum(self.idle)
