"""Departures from any protocol. The honest participant plays on inside, and is overruled within the window."""

from typing import Any, ClassVar, Iterable, Mapping, Optional, Sequence, Union

from .briefing import ArmBriefing, Briefing
from .messages import Peer
from .participants import Answer, Board, Silent

Claim = Union[int, Sequence[int], None]
"""In a pass of a built-in protocol: the arm that a player claims, its ranking of arms, or nothing."""


class Deviation:
    """A player's deviation."""

    defaults: ClassVar[Optional[Mapping[str, Any]]] = None
    """The options with their defaults. If given, a scenario may set no others."""

    def __init__(self, briefing: Briefing) -> None:
        self.briefing = briefing

    def propose_instead(self, round: int, honest: Union[int, Silent, None]) -> Union[int, Silent, None]:
        return honest

    def claim_instead(self, round: int, honest: Claim) -> Claim:
        return honest

    def send_instead(self, round: int, to: Peer, honest: Any) -> Any:
        """What to send in place of each message of a Python protocol, or None to hold it back."""
        return honest

    def observe(self, answer: Optional[Answer], board: Optional[Board]) -> None:
        """The outcome of each round, within the window or not."""


class ArmDeviation:
    """An arm's deviation."""

    defaults: ClassVar[Optional[Mapping[str, Any]]] = None
    """The options with their defaults. If given, a scenario may set no others."""

    def __init__(self, briefing: ArmBriefing) -> None:
        self.briefing = briefing

    def consider_instead(self, round: int, proposers: Sequence[int], honest: Sequence[int]) -> Iterable[int]:
        return honest

    def publish_instead(self, round: int, holders: Sequence[int]) -> Iterable[int]:
        """Whom the board shows at this arm."""
        return holders

    def send_instead(self, round: int, to: Peer, honest: Any) -> Any:
        """What to send in place of each message of a Python protocol, or None to hold it back."""
        return honest
