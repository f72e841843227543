"""Players learn their rankings and hand them to a clearinghouse, which runs deferred acceptance once.

A ranking is sent until its receipt comes, and a place until it is confirmed. Neither ever changes, so a late or
repeated copy does no harm. Players propose in deferred acceptance, so no false ranking wins a better arm.
"""

from typing import NamedTuple, Optional, Union

import dmarket

DELTA = 0.05
PERIOD = 25


@dmarket.message("ranking", "player", "platform")
class Ranking(NamedTuple):
    arms: tuple[int, ...]


@dmarket.message("receipt", "platform", "player")
class Receipt(NamedTuple):
    pass


@dmarket.message("place", "platform", "player")
class Place(NamedTuple):
    arm: Optional[int]


@dmarket.message("confirmation", "player", "platform")
class Confirmation(NamedTuple):
    pass


class Applicant(dmarket.LearningPlayer):
    feedback = "own"
    target = "player-optimal"
    exploring = "ends"
    choices = "known"
    markets = ("responsive",)
    messages = (Ranking, Receipt, Place, Confirmation)

    def __init__(self, briefing: dmarket.Briefing) -> None:
        super().__init__(briefing)
        # An arm that would never accept the player cannot be sampled, and does not matter.
        self.open_arms = {arm for arm in briefing.arms if briefing.choices[arm].choose([briefing.player])}
        # A union bound over players, arms and counts.
        events = 2 * briefing.players * len(briefing.capacities) * briefing.horizon
        self.width = dmarket.Estimates.width(2 * briefing.noise_scale ** 2, int(events / DELTA))
        self.ranking: Optional[tuple[int, ...]] = None
        self.has_receipt = False
        self.place: Optional[Place] = None
        self.owes_confirmation = False

    @staticmethod
    def passes(rules: dmarket.Rules) -> dmarket.Passes:
        return dmarket.Passes(after=range(PERIOD, rules.horizon, PERIOD))

    def propose(self, round: int) -> Optional[int]:
        if self.place is not None:
            return self.place.arm
        # Idle places are added to the arms, so that no two players meet.
        arm = (self.briefing.player + round) % max(self.briefing.players, len(self.briefing.capacities))
        return arm if arm in self.open_arms else None

    def sure_ranking(self) -> Optional[tuple[int, ...]]:
        arms = [arm for arm in self.beliefs.arms if arm in self.open_arms]
        order = sorted(arms, key=lambda arm: -self.beliefs.means[arm])
        for better, worse in zip(order, order[1:]):
            if self.beliefs.lower(better, self.width) <= self.beliefs.upper(worse, self.width):
                return None
        return tuple(order)

    def send(self, round: int, outbox: dmarket.Outbox) -> None:
        if self.ranking is None:
            self.ranking = self.sure_ranking()
        if self.ranking is not None and not self.has_receipt:
            self.hand_in(self.ranking, outbox)
        if self.owes_confirmation:
            outbox.send(dmarket.PLATFORM, Confirmation())
            self.owes_confirmation = False

    def hand_in(self, ranking: tuple[int, ...], outbox: dmarket.Outbox) -> None:
        outbox.send(dmarket.PLATFORM, Ranking(ranking))

    def receive(self, sender: dmarket.Peer, message: Union[Receipt, Place], sent_round: int) -> None:
        self.has_receipt = True
        if isinstance(message, Place):
            self.place = message
            self.owes_confirmation = True


class Clearinghouse(dmarket.Platform):
    def __init__(self, briefing: dmarket.PlatformBriefing) -> None:
        super().__init__(briefing)
        self.rankings: dict[int, tuple[int, ...]] = {}
        self.owed_receipts: set[int] = set()
        self.matching: Optional[dict[int, int]] = None
        self.unconfirmed = set(range(briefing.players))

    def receive(self, sender: dmarket.Peer, message: Union[Ranking, Confirmation], sent_round: int) -> None:
        if isinstance(message, Ranking):
            self.rankings[sender.number] = message.arms
            self.owed_receipts.add(sender.number)
        else:
            self.unconfirmed.discard(sender.number)

    def send(self, round: int, outbox: dmarket.Outbox) -> None:
        for player in sorted(self.owed_receipts):
            outbox.send(dmarket.Peer("player", player), Receipt())
        self.owed_receipts.clear()
        if self.matching is None and self.has_all_rankings():
            self.matching = self.match()
        if self.matching is not None:
            for player in sorted(self.unconfirmed):
                outbox.send(dmarket.Peer("player", player), Place(self.matching.get(player)))

    def has_all_rankings(self) -> bool:
        return len(self.rankings) == self.briefing.players

    def match(self) -> dict[int, int]:
        """A player goes down its ranking until an arm keeps it."""
        held: list[list[int]] = [[] for _ in self.briefing.choices]
        untried = {player: list(arms) for player, arms in self.rankings.items()}
        free = sorted(untried)
        while free:
            player = free.pop()
            if untried[player]:
                arm = untried[player].pop(0)
                applied = [*held[arm], player]
                held[arm] = list(self.briefing.choices[arm].choose(applied))
                free.extend(each for each in applied if each not in held[arm])
        return {player: arm for arm, players in enumerate(held) for player in players}
