"""Write protocols for matching markets in Python, and study them from a script or a notebook."""

from typing import TYPE_CHECKING, Any

from .briefing import ArmBriefing, Briefing, Choice, PlatformBriefing, Rules
from .deviations import ArmDeviation, Deviation
from .dice import Dice
from .learning import Doubt, Estimates, LearningPlayer
from .measures import Market, Measure, Round
from .messages import PLATFORM, Outbox, Peer, message, on_answer, on_proposal
from .participants import Answer, Arm, Board, Cycle, Passes, PaymentTotal, Platform, Player, Silent

if TYPE_CHECKING:
    from .population import Answers, ArrayDice, Boards, Population, PopulationBriefing
    from .program import DmarketError, DmarketWarning
    from .studies import audit, hunt, locality, read, refute, run, solve, sweep

__all__ = [
    "Answer", "Answers", "Arm", "ArmBriefing", "ArmDeviation", "ArrayDice", "Board", "Boards", "Briefing", "Choice",
    "Cycle", "Deviation", "Dice", "DmarketError", "DmarketWarning", "Doubt", "Estimates", "LearningPlayer", "Market",
    "Measure", "Outbox", "PLATFORM", "Passes", "PaymentTotal", "Peer", "Platform", "PlatformBriefing", "Player",
    "Population", "PopulationBriefing", "Round", "Rules", "Silent", "audit", "hunt", "locality", "message",
    "on_answer", "on_proposal", "read", "refute", "run", "solve", "sweep",
]

# These are imported at first use, so that a plain player needs no numpy and starts quickly.
_LAZY = {
    "population": ("Answers", "ArrayDice", "Boards", "Population", "PopulationBriefing"),
    "program": ("DmarketError", "DmarketWarning"),
    "studies": ("audit", "hunt", "locality", "read", "refute", "run", "solve", "sweep"),
}

if not TYPE_CHECKING:
    def __getattr__(name: str) -> Any:
        import importlib

        for module, names in _LAZY.items():
            if name in names:
                return getattr(importlib.import_module(f"{__name__}.{module}"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
