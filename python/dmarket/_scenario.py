"""Builds a scenario file from a script's dicts, arrays and classes."""

import itertools
import json
import math
import os
import re
from pathlib import Path
from typing import Any, Iterable, Iterator, Mapping, Optional, Union

from ._loader import CALLER
from .participants import Player

MarketLike = Union[Mapping[str, Any], str, "os.PathLike[str]"]
ProtocolLike = Union[type, str, Mapping[str, Any], None]

_PROTOCOL_KEYS = (
    "player", "population", "options", "feedback", "target", "exploring", "choices", "arm", "platform", "python",
    "timeout", "confidence", "window", "markets", "delta", "claims",
)
_CLASS_IN_FILE = re.compile(r".+\.py:\w+", re.IGNORECASE)
_ARRAY_KEYS = {"means", "scores", "rankings", "arm_means", "capacities", "ties"}

# Below these keys stand the user's own words, whose underscores must stay.
_VERBATIM = ("options", "means", "define", "placement")


class ScenarioBuilder:
    def __init__(self) -> None:
        self.served: dict[str, type] = {}
        """The classes that the scenario names as caller:Name."""

    def write(
        self, scratch: Path, market: MarketLike, protocol: ProtocolLike, settings: Mapping[str, Any]
    ) -> list[str]:
        """Writes the scenario, and returns the program's arguments for it."""
        keys = {key: value for key, value in settings.items() if key not in _PROTOCOL_KEYS}
        block = {**self._protocol(protocol), **{key: settings[key] for key in _PROTOCOL_KEYS if key in settings}}
        lines = []
        if not isinstance(market, Mapping):
            if not isinstance(market, (str, os.PathLike)):
                raise TypeError("the market is a dict, such as {'means': array, 'scores': array}, or a scenario's path")
            lines.append(f"include required({json.dumps(os.path.abspath(market), ensure_ascii=False)})")
        else:
            whole = dict(market) if "market" in market else {"market": market}
            lines.extend(self._lines({**whole, "market": _market(whole["market"])}))

        # With the name on the command line, a file's options for its own protocol do not stop another.
        name = block.pop("name", "python" if block.keys() & {"player", "population"} else None)
        lines.extend(self._lines({**keys, "protocol": block} if block else keys))
        (scratch / "scenario").write_text("\n".join(lines), encoding="utf-8")
        return [str(scratch / "scenario"), *([] if name is None else ["--set", f"protocol.name={json.dumps(name)}"])]

    def _lines(self, keys: Mapping[str, Any]) -> list[str]:
        keys = dict(keys)
        if isinstance(keys.get("sweep"), Mapping):
            keys["sweep"] = self._sweep(keys["sweep"])
        plain = self._plain(keys)
        return [f"{json.dumps(key)} = {json.dumps(value, ensure_ascii=False)}" for key, value in plain.items()]

    def _protocol(self, protocol: ProtocolLike) -> dict[str, Any]:
        if isinstance(protocol, type):
            role, other = ("player", "population") if issubclass(protocol, Player) else ("population", "player")
            return {"name": "python", role: protocol, other: None}
        if isinstance(protocol, str):
            return {"name": "python", "player": protocol} if ":" in protocol else {"name": protocol}
        if protocol is None or isinstance(protocol, Mapping):
            block = dict(protocol or {})
            return {"name": "python", **block} if block.keys() & {"player", "population"} else block
        raise TypeError("the protocol is a name, a dict, or a class itself and not an instance of one")

    def _sweep(self, sweep: Mapping[str, Any]) -> dict[str, Any]:
        """A list of protocols becomes variants, since each may need other keys."""
        lists: dict[str, Any] = {
            f"protocol.{key}" if key.split(".")[0] in _PROTOCOL_KEYS else key: values
            for key, values in sweep.items() if key != "protocol"
        }
        if "protocol" in sweep:
            if "variants" in sweep:
                raise ValueError("sweep over protocol or over variants; a variant can set the protocol")
            lists["variants"] = [
                {"label": _label(each), "protocol": self._protocol(each)} for each in sweep["protocol"]
            ]
        return lists

    def _plain(self, value: Any, verbatim: bool = False) -> Any:
        if isinstance(value, type):
            return self._serve(value)
        if isinstance(value, Mapping):
            if isinstance(value.get("kind"), type):
                value = {**value, "kind": "python", "class": value["kind"]}
            return {
                _key(str(key), verbatim): self._plain(item, verbatim or str(key).split(".")[-1] in _VERBATIM)
                for key, item in value.items()
            }
        value = value.tolist() if hasattr(value, "tolist") else value
        if isinstance(value, (list, tuple, range, Iterator)):
            return [self._plain(item, verbatim) for item in value]
        if isinstance(value, os.PathLike):
            return os.path.abspath(value)
        if isinstance(value, str) and not verbatim and _CLASS_IN_FILE.fullmatch(value):
            return os.path.abspath(value)
        if value is None or isinstance(value, (bool, int, str)) or (isinstance(value, float) and math.isfinite(value)):
            return value
        raise TypeError(f"a scenario cannot hold {value!r:.60}")

    def _serve(self, cls: type) -> str:
        name, count = cls.__name__, 1
        while self.served.setdefault(name, cls) is not cls:
            count += 1
            name = f"{cls.__name__}_{count}"
        return f"{CALLER}:{name}"


def _key(key: str, verbatim: bool) -> str:
    """Python's from_round is a scenario's from-round."""
    parts = key.split(".")
    ours = next((place for place, part in enumerate(parts) if part in _VERBATIM), len(parts))
    return key if verbatim else ".".join([*(part.replace("_", "-") for part in parts[:ours]), *parts[ours:]])


def _label(protocol: ProtocolLike) -> str:
    if isinstance(protocol, Mapping):
        name = _label(protocol.get("player") or protocol.get("population") or protocol.get("name"))
        others = {key: value for key, value in protocol.items() if key not in ("name", "player", "population")}
        settings = {**(others.pop("options", None) or {}), **others}
        return " ".join([name, *(f"{key}={getattr(value, '__name__', value)}" for key, value in settings.items())])
    return protocol.__name__ if isinstance(protocol, type) else str(protocol)


def _market(market: Mapping[str, Any]) -> Mapping[str, Any]:
    """A market of arrays as a scenario's lists. Any other is in a scenario's form already."""
    if "means" not in market:
        return market
    if market.keys() - _ARRAY_KEYS or len(market.keys() & {"scores", "rankings", "arm_means"}) != 1:
        raise ValueError(
            "a market of arrays has means, one of scores, rankings and arm_means, and optionally capacities and ties"
        )
    means = _rows(market["means"], "means")
    players = _labels(market["means"], "index") or [f"p{number + 1}" for number in range(len(means))]
    arms = _labels(market["means"], "columns") or [f"a{number + 1}" for number in range(len(means[0]))]
    capacities = _by_arm(market.get("capacities", [1] * len(arms)), arms)
    return {
        "players": [{"name": name, "means": _named(arms, row)} for name, row in zip(players, means)],
        "arms": [
            {"name": name, "capacity": capacity, **likes}
            for name, capacity, likes in zip(arms, capacities, _likes(market, players, arms))
        ],
        "ties": market.get("ties"),
    }


def _likes(market: Mapping[str, Any], players: list[str], arms: list[str]) -> list[dict[str, Any]]:
    """Each arm's ranking or means."""
    if "rankings" in market:
        return [{"ranking": [_player(each, players) for each in own]} for own in _by_arm(market["rankings"], arms)]
    key = "scores" if "scores" in market else "arm_means"
    table = _rows(_aligned(market[key], market["means"], key), key)
    if (len(table), len(table[0])) != (len(players), len(arms)):
        raise ValueError(f"{key} must have the shape of means: a row for each player and a column for each arm")
    if key == "scores":
        return [{"ranking": ranking} for ranking in _rankings(table, players, arms, market)]
    return [{"means": _named(players, column)} for column in zip(*table)]


def _named(names: list[str], means: Iterable[float]) -> dict[str, float]:
    return {name: mean for name, mean in zip(names, means) if not math.isnan(mean)}


def _rows(table: Any, key: str) -> list[list[float]]:
    try:
        rows = [[float(cell) for cell in row] for row in getattr(table, "values", table)]
    except (TypeError, ValueError):
        rows = []
    if not rows or any(len(row) != len(rows[0]) for row in rows):
        raise ValueError(f"{key} must be a table of numbers, with a row for each player and a column for each arm")
    return rows


def _labels(table: Any, axis: str) -> Optional[list[str]]:
    return [str(label) for label in getattr(table, axis)] if hasattr(table, "columns") else None


def _aligned(scores: Any, means: Any, key: str) -> Any:
    """Two data frames are joined by their labels, and not by their order."""
    if not (hasattr(scores, "columns") and hasattr(means, "columns")):
        return scores
    if set(scores.index) != set(means.index) or set(scores.columns) != set(means.columns):
        raise ValueError(f"{key} and means must have the same players as rows, and the same arms as columns")
    return scores.loc[means.index, means.columns]


def _by_arm(values: Any, arms: list[str]) -> list[Any]:
    if hasattr(values, "keys"):
        named = {str(key): values[key] for key in values.keys()}
        if named.keys() == set(arms):
            return [named[arm] for arm in arms]
    elif not hasattr(values, "__len__"):
        return [values] * len(arms)
    elif len(values) == len(arms):
        return list(values)
    raise ValueError(f"rankings and capacities need one entry for each of the {len(arms)} arms, in order or by name")


def _player(entry: Any, players: list[str]) -> Any:
    """A name, or a list of names for a tie."""
    if isinstance(entry, (list, tuple)):
        return [_player(each, players) for each in entry]
    if isinstance(entry, str):
        return entry
    if not hasattr(entry, "__index__") or not 0 <= entry < len(players):
        raise ValueError(f"a ranking lists players by name or from 0 to {len(players) - 1}, and not {entry!r}")
    return players[int(entry)]


def _rankings(scores: list[list[float]], players: list[str], arms: list[str], market: Any) -> list[list[Any]]:
    rankings = []
    for arm, column in zip(arms, zip(*scores)):
        order = [each for _, each in sorted((-score, p) for p, score in enumerate(column) if not math.isnan(score))]
        for better, worse in zip(order, order[1:]):
            if column[better] == column[worse] and market.get("ties") not in ("by-order", "keep"):
                raise ValueError(
                    f"{arm} has the same score for {players[better]} and {players[worse]}; to let the earlier one win, "
                    "add 'ties': 'by-order' to the market, or 'keep' to keep the tie"
                )
        tiers = [[players[each] for each in tier] for _, tier in itertools.groupby(order, column.__getitem__)]
        rankings.append([tier if len(tier) > 1 else tier[0] for tier in tiers])
    return rankings
