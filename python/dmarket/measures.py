"""Numbers of your own about a run. A measure sees the truth, and cannot change the run."""

from typing import ClassVar, NamedTuple, Optional


class Market(NamedTuple):
    """The true market of a round. In a matching, -1 stands for no arm."""

    player_names: tuple[str, ...]
    arm_names: tuple[str, ...]
    means: tuple[tuple[float, ...], ...]
    """By player and then arm."""
    optimal: tuple[int, ...]
    pessimal: tuple[int, ...]
    arm_means: tuple[tuple[float, ...], ...] = ()
    """By arm and then player. The row of an arm that knows its ranking is empty."""


class Round(NamedTuple):
    """One round as it really went, by player. -1 stands for no arm."""

    number: int
    proposals: tuple[int, ...]
    matching: tuple[int, ...]
    payments: tuple[float, ...]
    stable: bool


class Measure:
    """Override any of `of_run`, `of_player` and `of_round`. A number must be finite, and None stands for no value."""

    name: ClassVar[str]
    """Lower-case words joined by hyphens. By default it comes from the name of the class."""

    def __init__(self, market: Market) -> None:
        self.market = market
        """It is replaced in each round in which the market changes."""

    def on_round(self, round: Round) -> None:
        """Hears every round."""

    def of_run(self) -> Optional[float]:
        """The number for the whole run."""
        return None

    def of_player(self, player: int) -> Optional[float]:
        """The number for one player."""
        return None

    def of_round(self) -> Optional[float]:
        """The number at a sampled round, just after `on_round`. Change no state here."""
        return None
