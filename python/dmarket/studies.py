"""The program's verbs for scripts and notebooks. Each gives a pandas data frame.

The `market` is a scenario file's path, a dict in a scenario's form, or a dict of arrays [player, arm] such as
{"means": ..., "scores": ..., "capacities": ...}. The `protocol` is a class, a built-in protocol's name, or a scenario's
protocol block as a dict. Further keywords are a scenario's keys, or those of its protocol block.
"""

import contextlib
import json
import os
import tempfile
from pathlib import Path
from typing import TYPE_CHECKING, Any, Iterable, Iterator, Mapping, Optional, Sequence, Union

from . import program
from ._scenario import MarketLike, ProtocolLike, ScenarioBuilder

if TYPE_CHECKING:
    from pandas import DataFrame

Folder = Union[str, "os.PathLike[str]"]

TABLES = (
    "runs", "players", "cells", "curves", "player-curves", "monitors", "faults", "events", "arms", "disruptions",
)

_TEXT_COLUMNS = (
    "arm", "variant", "label", "player", "who", "what", "digest", "final_arm", "optimal_arm", "pessimal_arm",
    "recommended_arm", "most_held_arm", "monitor", "verdict", "kind", "event", "role", "protocol_name",
    "not_applicable", "warning", "why_no_bound", "protocol_options", "rewards_drawn",
)

_OF_SEARCHES = ("verdict", "summary", "undecided", "dismissed", "skipped", "untried", "limits", "scenario")

# These keywords are the program's flags, and not keys of a scenario.
_FLAGS = ("engine", "workers", "plugin", "curve_points", "player_curve_runs")


def run(
    market: MarketLike, protocol: ProtocolLike = None, *, table: str = "runs", out: Optional[Folder] = None,
    **settings: Any,
) -> "DataFrame":
    """Plays the scenario's runs, and gives one of the result folder's tables. With `out`, the folder is kept."""
    return _table("run", market, protocol, table, out, {"engine": "direct", **settings})


def sweep(
    market: MarketLike, protocol: ProtocolLike = None, *, over: Optional[Mapping[str, Iterable[Any]]] = None,
    table: str = "runs", out: Optional[Folder] = None, **settings: Any,
) -> "DataFrame":
    """Plays every combination of the lists in `over`, such as {"protocol": [Mine, "aetda"], "horizon": [1e3, 1e4]}."""
    lists = {} if over is None else {"sweep": over}
    return _table("sweep", market, protocol, table, out, {**lists, **settings})


def solve(market: MarketLike, round: Optional[int] = None) -> "DataFrame":
    """Each player's arm in the player-optimal and the player-pessimal stable matching, at first or in a round."""
    pandas = _pandas()
    with _scratch() as scratch:
        flags = [] if round is None else ["--round", str(round)]
        solved = program.call(["solve", *ScenarioBuilder().write(scratch, market, None, {}), *flags], {}, scratch)
    frame = pandas.DataFrame({"optimal_arm": solved["playerOptimal"], "pessimal_arm": solved["playerPessimal"]})
    return _with(frame.rename_axis("player").reset_index(), gaps=solved["gaps"])


def audit(
    market: MarketLike, protocol: ProtocolLike = None, *, players: Sequence[str] = (), coalition: Sequence[str] = (),
    kinds: Sequence[str] = (), tries: Optional[int] = None, **settings: Any,
) -> "DataFrame":
    """The best deviation of each kind for each player. `attrs` has the `verdicts`, and the kinds left `untried`."""
    pandas = _pandas()
    flags = ["--compact", *_flags(player=players, coalition=coalition, kinds=kinds, tries=tries)]
    found = _json("audit", market, protocol, settings, flags)
    open_claims = [claim for claim, verdict in found["verdicts"].items() if verdict in ("undecided", "not-tested")]
    if not found["findings"] or found["undecided"]:
        reasons = "".join(f"; {each['kind']} {each['reason']}" for each in found["untried"] if not found["findings"])
        program.warn(f"the audit leaves open: {', '.join(open_claims) or 'some of its findings'}{reasons}")
    frame = pandas.DataFrame(
        {
            "player": each["player"],
            "kind": each["kind"],
            "deviation": ", ".join(each["deviations"]),
            "reward_gain": each["rewardGain"],
            "gain_low": each["rewardGainInterval"][0],
            "gain_high": each["rewardGainInterval"][1],
            "gains": each["gains"],
            "growth": each["growth"],
            "final_arm": each["finalArm"]["outcome"],
            "final_arm_improved": each["finalArmImproved"],
        }
        for each in found["findings"]
    )
    return _with(
        frame, tried=found["tried"], untried=found["untried"], unsettled=found["unsettledWhenHonest"],
        arms=found["armFindings"], verdicts=found["verdicts"], undecided=found["undecided"],
        arms_undecided=found["armsUndecided"],
    )


def hunt(
    market: MarketLike, protocol: ProtocolLike = None, *, budget: Optional[int] = None, kinds: Sequence[str] = (),
    monitors: Sequence[str] = (), delta: Optional[float] = None, **settings: Any,
) -> "DataFrame":
    """A row for each fault of the shrunk schedule that violates a monitor. `attrs` has the `verdict`."""
    pandas = _pandas()
    flags = _flags(budget=budget, kinds=kinds, monitor=monitors, delta=delta)
    found = _json("hunt", market, protocol, settings, flags)
    violation = found["violation"]
    rows = [(violation["name"], violation["round"], violation["what"], fault) for fault in found["faults"]]
    frame = pandas.DataFrame(rows, columns=["monitor", "round", "what", "fault"])
    return _of_search(frame, found, "searched", "hunted", "account")


def refute(
    market: MarketLike, protocol: ProtocolLike = None, *, claim: str, budget: Optional[int] = None,
    kinds: Sequence[str] = (), faults: bool = False, exhaustive: bool = False, delta: Optional[float] = None,
    **settings: Any,
) -> "DataFrame":
    """A row for each line that says what breaks the claim, or none. `attrs["scenario"]` has the find as HOCON."""
    pandas = _pandas()
    switches = ["--faults"] * faults + ["--exhaustive"] * exhaustive
    flags = [*switches, *_flags(claim=claim, budget=budget, kinds=kinds, delta=delta)]
    found = _json("refute", market, protocol, settings, flags)
    rows = [(claim, found["who"], line) for line in found["account"]]
    frame = pandas.DataFrame(rows, columns=["claim", "who", "what"])
    return _of_search(frame, found, "tried")


def locality(
    market: MarketLike, protocol: ProtocolLike = None, *, rounds: Optional[int] = None, **settings: Any
) -> "DataFrame":
    """A row for each sign that players share state. It is empty if none was found."""
    pandas = _pandas()
    found = _json("locality", market, protocol, settings, _flags(rounds=rounds))
    rows = [
        ("repeat" if leak["source"] is None else "payments", leak["source"], leak["player"], leak["round"])
        for leak in found["leaks"]
    ] + [("runs", None, None, None)] * found["mixesRuns"]
    frame = pandas.DataFrame(rows, columns=["test", "source", "player", "round"])
    return _with(frame, verdict=found["verdict"], tested=found["tested"], rounds=found["rounds"])


def read(folder: Folder, table: str = "runs") -> "DataFrame":
    """A table of a result folder, with names and swept text as text, and numbers to the last digit."""
    swept = _swept_text(Path(folder))
    texts = [*_TEXT_COLUMNS, *swept]
    frame = _pandas().read_csv(
        Path(folder, f"{_checked(table)}.csv"),
        dtype=dict.fromkeys(texts, str),
        keep_default_na=False,
        na_values=[""],
        float_precision="round_trip",
    )

    # The tables keep a text such as =A1 from being a formula by an apostrophe.
    for column in frame.columns.intersection(texts):
        frame[column] = frame[column].str.replace(r"^'('*[=+\-@\t\r])", r"\1", regex=True)

    # Every cell has a value of each swept key, so an empty field is the empty text. As NaN, groupby would drop it.
    for column in frame.columns.intersection(swept):
        frame[column] = frame[column].fillna("")
    return frame


def _swept_text(folder: Path) -> list[str]:
    """The swept keys whose values are neither all numbers nor all flags. A table alone cannot tell "7" from 7."""
    try:
        manifest = json.loads((folder / "manifest.json").read_text(encoding="utf-8"))
    except FileNotFoundError:
        return []
    keys = []
    for place, key in enumerate(manifest["axes"]):
        values = [cell["values"][place] for cell in manifest["cells"]]
        are_numbers = all(value["number"] is not None for value in values)
        are_flags = all(value["text"] in ("true", "false") for value in values)
        if not are_numbers and not are_flags:
            keys.append(key)
    return keys


def _table(
    verb: str, market: MarketLike, protocol: ProtocolLike, table: str, out: Optional[Folder], settings: dict[str, Any]
) -> "DataFrame":
    _pandas()
    _checked(table)
    with _scratch() as scratch:
        folder = scratch / "results" if out is None else Path(out).absolute()
        _call(scratch, verb, market, protocol, settings, ["--out", str(folder)])
        return read(folder, table)


def _json(verb: str, market: MarketLike, protocol: ProtocolLike, settings: dict[str, Any], flags: list[str]) -> Any:
    with _scratch() as scratch:
        return _call(scratch, verb, market, protocol, settings, flags)


def _call(
    scratch: Path, verb: str, market: MarketLike, protocol: ProtocolLike, settings: dict[str, Any], flags: list[str]
) -> Any:
    builder = ScenarioBuilder()
    chosen = {name: settings.pop(name) for name in _FLAGS if name in settings}
    scenario = builder.write(scratch, market, protocol, settings)

    # This process plays its own classes, and can do only one thing at a time.
    if builder.served and verb != "locality":
        chosen["workers"] = 1
    return program.call([verb, *scenario, "--allow-external", *flags, *_flags(**chosen)], builder.served, scratch)


def _flags(**values: Any) -> list[str]:
    return [
        f"--{name.replace('_', '-')}={item}"
        for name, value in values.items()
        for item in (value if isinstance(value, (list, tuple)) else [value])
        if item is not None
    ]


def _checked(table: str) -> str:
    if table not in TABLES:
        raise ValueError(f"there is no table {table!r}, only {', '.join(TABLES)}")
    return table


def _with(frame: "DataFrame", **attributes: Any) -> "DataFrame":
    frame.attrs.update(attributes)
    return frame


def _of_search(frame: "DataFrame", found: Mapping[str, Any], *keys: str) -> "DataFrame":
    # An empty frame looks like an all-clear, and its attrs are not shown.
    if found["verdict"] != "broken" and (found["verdict"] != "none-found" or found["undecided"]):
        program.warn(" ".join([found["summary"], *found["caveats"]]))
    return _with(frame, **{key: found[key] for key in (*_OF_SEARCHES, *keys)})


def _pandas() -> Any:
    try:
        import pandas
    except ImportError:
        raise ImportError("dmarket gives its results as data frames, so it needs pandas: pip install pandas") from None
    return pandas


@contextlib.contextmanager
def _scratch() -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="dmarket-") as folder:
        yield Path(folder)
