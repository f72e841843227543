"""Explore in long blocks, tell each other the rankings, and take the matching in which the arms propose.

In an epoch each player stays on each seat for one block, and blocks double from one epoch to the next. After an epoch,
those who are sure of their rankings broadcast them. Once all have, everybody works out the same matching.
"""

import math
from typing import NamedTuple, Optional

import dmarket

DELTA = 0.05
FIRST_BLOCK = 40


@dmarket.message("ranking", "player", "player")
class Ranking(NamedTuple):
    arms: tuple[int, ...]


def seats_of(rules: dmarket.Rules) -> list[int]:
    """The arm of each seat."""
    return [arm for arm, capacity in enumerate(rules.capacities) for _ in range(min(capacity, rules.players))]


def epoch_ends(rules: dmarket.Rules) -> list[int]:
    """The last round of each epoch, from a 0 for the start to one that is past the horizon."""
    ends = [0]
    while ends[-1] <= rules.horizon:
        ends.append(2 * ends[-1] + FIRST_BLOCK * len(seats_of(rules)))
    return ends


class BlockExplorer(dmarket.Player):
    feedback = "own"
    target = "player-pessimal"
    exploring = "ends"
    choices = "known"
    markets = ("responsive", "complete-lists", "enough-seats")
    messages = (Ranking,)

    def __init__(self, briefing: dmarket.Briefing) -> None:
        super().__init__(briefing)
        self.seats = seats_of(briefing)
        self.arms = sorted(set(self.seats))
        self.ends = epoch_ends(briefing)
        self.epoch = 0
        self.sums = [0.0 for _ in briefing.capacities]
        self.counts = [0 for _ in briefing.capacities]
        self.rankings: dict[int, tuple[int, ...]] = {}
        self.matching: Optional[dict[int, int]] = None

    @staticmethod
    def passes(rules: dmarket.Rules) -> dmarket.Passes:
        return dmarket.Passes(after=epoch_ends(rules)[1:-1])

    def propose(self, round: int) -> Optional[int]:
        if self.matching is not None:
            return self.matching.get(self.briefing.player)
        while round > self.ends[self.epoch + 1]:
            self.epoch += 1
        block = (round - 1 - self.ends[self.epoch]) // (FIRST_BLOCK * 2 ** self.epoch)
        return self.seats[(self.briefing.player + block) % len(self.seats)]

    def observe(self, answer: Optional[dmarket.Answer], board: Optional[dmarket.Board]) -> None:
        if answer and answer.accepted:
            self.sums[answer.arm] += answer.payment
            self.counts[answer.arm] += 1

    def mean(self, arm: int) -> float:
        return self.sums[arm] / self.counts[arm]

    def radius(self, count: int) -> float:
        """A union bound over players, arms and epochs."""
        events = 2 * self.briefing.players * len(self.arms) * len(self.ends)
        return self.briefing.noise_scale * math.sqrt(2 * math.log(events / DELTA) / count)

    def sure_ranking(self) -> Optional[tuple[int, ...]]:
        if any(self.counts[arm] == 0 for arm in self.arms):
            return None
        order = sorted(self.arms, key=self.mean, reverse=True)
        for better, worse in zip(order, order[1:]):
            margin = self.radius(self.counts[better]) + self.radius(self.counts[worse])
            if self.mean(better) - self.mean(worse) <= margin:
                return None
        return tuple(order)

    def send(self, round: int, outbox: dmarket.Outbox) -> None:
        if self.briefing.player not in self.rankings:
            ranking = self.sure_ranking()
            if ranking is not None:
                self.rankings[self.briefing.player] = ranking
                outbox.broadcast(Ranking(ranking))

    def receive(self, sender: dmarket.Peer, message: Ranking, sent_round: int) -> None:
        self.rankings[sender.number] = message.arms

    def end_pass(self) -> bool:
        self.commit_if_complete()
        return False

    def commit_if_complete(self) -> None:
        if self.matching is None and len(self.rankings) == self.briefing.players:
            self.matching = self.match()

    def match(self) -> dict[int, int]:
        """Each seat goes down its arm's ranking, and a player keeps its best offer."""
        unasked = {arm: list(self.briefing.choices[arm].ranking) for arm in self.arms}
        matching: dict[int, int] = {}
        free = self.seats_on_offer()
        while free:
            arm = free.pop()
            if unasked[arm]:
                player = unasked[arm].pop(0)
                if player in matching:
                    arm, declined = sorted((arm, matching[player]), key=self.rankings[player].index)
                    free.append(declined)
                matching[player] = arm
        return matching

    def seats_on_offer(self) -> list[int]:
        return list(self.seats)
