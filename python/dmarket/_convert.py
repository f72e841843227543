"""Turns the program's JSON into the objects that user code is given, and what that code returns into JSON."""

import copy
import math
from typing import Any, Mapping, Optional

from . import messages
from .briefing import ArmBriefing, Briefing, Choice, PlatformBriefing, Rules
from .measures import Market
from .participants import Passes, Silent

MOST_LISTED_PASSES = 1_000_000


def choice_of(fields: Optional[dict[str, Any]], capacity: int) -> Choice:
    fields = fields or {}
    return Choice(
        capacity,
        tuple(fields["ranking"]) if "ranking" in fields else None,
        tuple((frozenset(quota["players"]), quota["limit"]) for quota in fields.get("quotas", ())),
        tuple(map(frozenset, fields["sets"])) if "sets" in fields else None,
    )


def choices_of(choices: list[Any], capacities: list[int]) -> tuple[Choice, ...]:
    return tuple(map(choice_of, choices, capacities))


def rules_of(fields: dict[str, Any]) -> dict[str, Any]:
    return {
        "players": fields["players"],
        "capacities": tuple(fields["capacities"]),
        "horizon": fields["horizon"],
        "options": fields["options"],
        "noise_scale": float(fields["noiseScale"]),
        "bernoulli": fields["bernoulli"],
        "choices": None,
    }


def briefing_of(side: str, rules: Rules, own: dict[str, Any]) -> Rules:
    # Each gets options of its own, so that none can pass anything to another through them.
    options = rules.options if own.get("options") is None else own["options"]
    known = {**vars(rules), "options": copy.deepcopy(options), "seed": own["seed"]}
    if not own.get("knowsChoices"):
        known["choices"] = None
    if side == "player":
        return Briefing(**known, player=own["number"], arms=tuple(own["arms"]))
    if side == "arm":
        choice = choice_of(own["choice"], rules.capacities[own["number"]])
        return ArmBriefing(**known, arm=own["number"], choice=choice, learns=own["learns"])
    return PlatformBriefing(**known)


def market_of(fields: dict[str, Any]) -> Market:
    return Market(
        tuple(fields["playerNames"]),
        tuple(fields["armNames"]),
        tuple(tuple(map(float, row)) for row in fields["means"]),
        tuple(fields["optimal"]),
        tuple(fields["pessimal"]),
        tuple(tuple(map(float, row)) for row in fields["armMeans"]),
    )


def to_json(value: Any) -> Any:
    """What a method returned. The program checks that it is what the method should give."""
    if value is None or type(value) in (bool, int, str):
        return value
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else repr(float(value))
    if hasattr(value, "tolist"):
        return to_json(value.tolist())
    if isinstance(value, Silent):
        return {"silent": to_json(value.arm)}
    if isinstance(value, Passes):
        return _passes(value)
    if hasattr(type(value), "_dmarket_links"):
        return messages.encode(value)
    if isinstance(value, Mapping):
        return {str(key): str(item) for key, item in value.items()}
    if hasattr(value, "__iter__"):
        return [to_json(item) for item in value]
    raise TypeError(f"it returned a {type(value).__name__}, which is no arm, number or declared message")


def _passes(passes: Passes) -> dict[str, Any]:
    if isinstance(passes.after, range) and passes.after.step > 0:
        rounds = passes.after
        return {"most": to_json(passes.most), "first": rounds.start, "period": rounds.step, "end": rounds.stop}
    listed = [to_json(round) for round, _ in zip(passes.after, range(MOST_LISTED_PASSES + 1))]
    if len(listed) > MOST_LISTED_PASSES:
        raise ValueError(f"passes follow more than {MOST_LISTED_PASSES:,} listed rounds; give a range")
    return {"most": to_json(passes.most), "after": listed}
