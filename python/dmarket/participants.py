"""Players, arms and the platform as plain state machines. Override only the methods that you need."""

import operator
from typing import Any, ClassVar, Iterable, Mapping, NamedTuple, Optional, Sequence, Union

from .briefing import ArmBriefing, Briefing, Choice, PlatformBriefing, Rules
from .measures import Market
from .messages import Outbox, Peer

Board = tuple[tuple[int, ...], ...]
"""For each arm, the players that it accepted."""


class Answer(NamedTuple):
    """An arm's answer to a proposal."""

    round: int
    arm: int
    accepted: bool
    payment: float
    """0 unless the player was accepted."""
    silent: bool = False


class Silent(NamedTuple):
    """A proposal that is made for signalling. It pays like any other, but is no sample."""

    arm: Any
    """An arm, or from a Population an array of them."""
    where: Any = True
    """From a Population: which of its proposals are silent."""


class Passes(NamedTuple):
    """When participants exchange messages."""

    after: Iterable[int]
    """The rounds that a pass follows, such as range(10, horizon, 10). 0 is before round 1."""
    most: int = 1
    """The most passes in a row. They repeat while anybody's `end_pass` returns True."""


class Cycle(NamedTuple):
    """A player's promise that its moves repeat, whatever it is paid, which lets the leap engine skip rounds.

    It holds only until the next pass, and only while the player's answers and boards repeat too, payments aside.
    """

    period: int
    """After this many rounds, its moves and all its state but its samples are the same again."""
    last_round: int = 2**31 - 1


class PaymentTotal(NamedTuple):
    """What one arm paid a player in the rounds of a leap."""

    arm: int
    times: int
    mean: float
    silent: bool


class Participant:
    """What players, arms and the platform have in common."""

    def send(self, round: int, outbox: Outbox) -> None:
        """Sends messages in a pass after the round."""

    def receive(self, sender: Peer, message: Any, sent_round: int) -> None:
        """Takes a message. Under faults it may be an old one, or a repeat."""

    def end_pass(self) -> bool:
        """Whether to ask for another pass."""
        return False


class Player(Participant):
    """One player. It must share no changing state with other objects, which `dmarket locality` tests.

    A player that crashed or joined late misses rounds, so go by the round given and not by counting calls.

    The class may declare `feedback`, `choices`, `target`, `exploring`, `markets`, `rewards`, `delta` and `claims` as
    attributes, with the values that a scenario's protocol block takes.
    """

    defaults: ClassVar[Optional[Mapping[str, Any]]] = None
    """The options with their defaults. If given, a scenario may set no others."""

    allows_learning_arms: ClassVar[bool] = False
    """Whether the protocol is meant for arms that learn. If not, it runs against them with a warning."""

    allows_ties: ClassVar[bool] = False
    """Whether the protocol is meant for markets with ties. If not, it runs there with a warning."""

    messages: ClassVar[Sequence[type]] = ()
    """The protocol's custom messages, whoever sends them."""

    _journal: Optional[tuple[int, list[tuple[int, str, int]]]] = None

    def __init__(self, briefing: Briefing) -> None:
        self.briefing = briefing

    @staticmethod
    def passes(rules: Rules) -> Optional[Passes]:
        """When the protocol has passes, or None if it has none."""
        return None

    @staticmethod
    def regret_bound(market: Market, rules: Rules) -> Union[float, Sequence[float], None]:
        """The bound on expected regret that `dmarket refute` tries to break, for all players or for each; or None."""
        return None

    @staticmethod
    def learning_time(market: Market, rules: Rules) -> Optional[float]:
        """Ample rounds to learn the market, after which a search takes a miss for a failure; or None."""
        return None

    def note(self, topic: str, value: int = 0) -> None:
        """Notes a decision, such as ("dropped", arm). Hunts aim at those, and traces show them."""
        if not isinstance(topic, str) or not -(2**63) <= operator.index(value) < 2**63:
            raise TypeError("a note has a text and an integer of 64 bits")
        if self._journal is not None:
            who, notes = self._journal
            notes.append((who, topic, operator.index(value)))

    def propose(self, round: int) -> Union[int, Silent, None]:
        """The arm to propose to in this round, counted from 1, or None to sit out."""
        raise NotImplementedError(f"{type(self).__name__} has no method propose")

    def observe(self, answer: Optional[Answer], board: Optional[Board]) -> None:
        """The round's outcome. There is no answer after sitting out or a loss, and no board under own feedback."""

    def observe_stray(self, answer: Answer) -> None:
        """An answer out of turn: one that was delayed, or the repeat of the last."""

    def observe_stray_holders(self, round: int, arm: int, holders: Sequence[int]) -> None:
        """An arm's part of a board out of turn."""

    def revise(self, choices: Sequence[Choice]) -> None:
        """Arms that learn have announced other rankings, which replace `briefing.choices`. Needed if it has those."""

    def attach(self, round: int, arm: int) -> Any:
        """A message to ride on the proposal just made, or None."""

    def recommendation(self) -> Optional[int]:
        """The arm that it has settled on, -1 for none, or None to go on. The run stops once all players have one."""
        return None

    def cycle_from(self, round: int) -> Optional[Cycle]:
        """How its moves repeat from the round that it is about to play, or None. Asking must change nothing."""
        return None

    def leap(self, payments: Sequence[PaymentTotal]) -> None:
        """Whole periods of its cycle were skipped, and this is what it was paid in them."""

    def _open_journal(self, who: int, notes: list[tuple[int, str, int]]) -> None:
        self._journal = (who, notes)

    def describe(self) -> Mapping[str, object]:
        """Its state, for `dmarket explain` and `dmarket watch`."""
        return {}


class Arm(Participant):
    """An arm that acts. The market still applies its choice function, so capacities hold."""

    def __init__(self, briefing: ArmBriefing) -> None:
        self.briefing = briefing

    def consider(self, round: int, proposers: Sequence[int]) -> Iterable[int]:
        """Which of the round's proposers to consider. There may be none."""
        return proposers

    def observe(self, round: int, holders: Sequence[int]) -> None:
        """Whom it has accepted in the round."""

    def learn(self, round: int, player: int, payment: float) -> None:
        """What an arm that learns is paid for one of its holders."""

    def rank(self, round: int) -> Optional[Sequence[int]]:
        """The order, best first, by which an arm that learns chooses in the round; or None for the scenario's rule."""
        return None

    def attach(self, round: int, player: int, accepted: bool) -> Any:
        """A message to ride on its answer to a proposer, or None."""


class Platform(Participant):
    """A matchmaker that takes part in passes, and knows the arms' choice functions."""

    def __init__(self, briefing: PlatformBriefing) -> None:
        self.briefing = briefing

    def revise(self, choices: Sequence[Choice]) -> None:
        """Arms that learn have announced other rankings, which replace `briefing.choices`. Needed if any arm learns."""

    def recommendation(self) -> Optional[Sequence[Optional[int]]]:
        """An arm, or None or -1, for each player, to stop the run with; or None to go on."""
        return None
