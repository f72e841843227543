"""What participants know before round 1. Players and arms are numbers from 0, in the order of the market."""

from dataclasses import dataclass
from typing import Any, Iterable, Optional


@dataclass(frozen=True)
class Choice:
    """An arm's rule for whom to accept: a ranking with any quotas, or a list of sets. Each is best first."""

    capacity: int
    ranking: Optional[tuple[int, ...]] = None
    quotas: tuple[tuple[frozenset[int], int], ...] = ()
    sets: Optional[tuple[frozenset[int], ...]] = None

    def choose(self, proposers: Iterable[int]) -> list[int]:
        """Those of the proposers that the arm accepts, in ascending order."""
        offered = set(proposers)
        if self.sets is not None:
            return sorted(next((team for team in self.sets if team <= offered), frozenset()))
        if self.ranking is None:
            raise ValueError("this arm's choice function is a C# class, which Python cannot call")
        chosen: set[int] = set()
        for player in self.ranking:
            if player in offered and len(chosen) < self.capacity and all(
                len(group & chosen) < most for group, most in self.quotas if player in group
            ):
                chosen.add(player)
        return sorted(chosen)


@dataclass(frozen=True)
class Rules:
    """What everybody knows."""

    players: int
    """The number of players."""
    capacities: tuple[int, ...]
    """Each arm's capacity."""
    horizon: int
    options: dict[str, Any]
    """The scenario's `options`, over the class's `defaults`."""
    noise_scale: float
    """Sigma for Gaussian rewards, and otherwise 1."""
    bernoulli: bool
    """Whether every payment is 0 or 1."""
    choices: Optional[tuple[Choice, ...]]
    """Each arm's choice function, for a platform or under `choices = known`; otherwise None."""


@dataclass(frozen=True)
class PlatformBriefing(Rules):
    seed: int
    """The source of all its randomness."""


@dataclass(frozen=True)
class Briefing(Rules):
    """All that a player knows."""

    player: int
    arms: tuple[int, ...]
    """The arms that it would take, in ascending order. It may propose to no other."""
    seed: int
    """The source of all its randomness."""


@dataclass(frozen=True)
class ArmBriefing(Rules):
    arm: int
    choice: Choice
    """Its own choice function. That of an arm that learns has its players in a random order."""
    seed: int
    """The source of all its randomness."""
    learns: bool = False
    """Whether it is paid, and has to find its ranking out."""
