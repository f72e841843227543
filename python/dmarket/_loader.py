"""Finds the class that a scenario names, and says what it declares."""

import difflib
import importlib.machinery
import importlib.util
import inspect
import json
import re
import sys
from pathlib import Path
from types import ModuleType
from typing import Any, Iterable, Mapping

from . import _fingerprint, deviations, learning, measures, messages, participants

CALLER = "caller"

_BASES: dict[str, type] = {
    "player": participants.Player,
    "arm": participants.Arm,
    "platform": participants.Platform,
    "deviation": deviations.Deviation,
    "arm-deviation": deviations.ArmDeviation,
    "measure": measures.Measure,
}

_DECLARATIONS = ("feedback", "choices", "target", "exploring", "markets", "rewards", "delta", "claims")


class Refusal(Exception):
    """A mistake that needs no traceback."""


class Loader:
    def __init__(self, served: Mapping[str, type]) -> None:
        """`served` has the classes of the calling script, which a scenario names as caller:Name."""
        self._served = served
        self._modules: dict[str, ModuleType] = {}
        self._hashes: dict[str, dict[str, str]] = {}
        self._helpers: dict[Path, Path] = {}
        self._first_path = set(sys.path)

    def find(self, file: str, name: str) -> type:
        known: Mapping[str, Any] = self._served if file == CALLER else vars(self._import(file))
        if not isinstance(known.get(name), type):
            classes = [key for key, value in known.items() if isinstance(value, type)]
            nearest = "".join(f"; did you mean {near}?" for near in difflib.get_close_matches(name, classes, 1))
            raise Refusal(f"{Path(file).name} has no class {name}{nearest}")
        found: type = known[name]
        return found

    def describe(self, file: str, name: str, role: str) -> dict[str, Any]:
        cls = self.find(file, name)
        base = _base_of(role)
        if not issubclass(cls, base):
            hint = "; a Population goes under the key population" if role == "player" else ""
            raise Refusal(f"{name} must derive from dmarket.{base.__name__}{hint}")
        _refuse_dead_method(cls)
        overrides = [method for method in dir(base) if _overrides(cls, base, method)]
        if issubclass(cls, learning.LearningPlayer) and _declares_doubt(cls):
            overrides.append("doubt")
        return {
            "overrides": overrides,
            "learns": issubclass(cls, learning.LearningPlayer),
            "allowsTies": bool(getattr(cls, "allows_ties", False)),
            "allowsLearningArms": bool(getattr(cls, "allows_learning_arms", False)),
            "defaults": _defaults_of(cls),
            "attributes": _declarations_of(cls),
            "links": [link._asdict() for each in self.messages_of(cls).values() for link in messages.links_of(each)],
            "name": _name_of(cls) if role == "measure" else name,
            "files": {f"{CALLER}:{name}": _fingerprint.of_class(cls)} if file == CALLER else self._hashes[file],
        }

    @staticmethod
    def messages_of(cls: type) -> dict[str, type]:
        by_name: dict[str, type] = {}
        for each in getattr(cls, "messages", ()) if issubclass(cls, participants.Player) else ():
            names = {link.name for link in messages.links_of(each)}
            if len(names) > 1 or by_name.setdefault(names.pop(), each) is not each:
                raise Refusal(f"the message {each.__name__} needs one name, and one that no other has")
        return by_name

    def _import(self, file: str) -> ModuleType:
        if file not in self._modules:
            path = Path(file)
            hashes = _fingerprint.of_files(path, [path.parent])
            self._claim_names(path, hashes)
            if str(path.parent) not in sys.path:
                sys.path.insert(0, str(path.parent))
            self._modules[file] = _load(path)

            # The file may have added folders of its own to the search.
            added = [Path(each).absolute() for each in sys.path if each not in self._first_path]
            self._hashes[file] = {**_fingerprint.of_files(path, [path.parent, *added]), **hashes}
        return self._modules[file]

    def _claim_names(self, path: Path, files: Iterable[str]) -> None:
        """A process has one module of each name, so a second helper.py would silently be the first."""
        for helper in map(Path, files):
            if helper != path and helper.is_relative_to(path.parent):
                other = self._helpers.setdefault(helper.relative_to(path.parent), helper)
                if other != helper:
                    raise Refusal(f"{helper} and {other} would be imported under one name; rename one of them")


def _load(path: Path) -> ModuleType:
    # Another of the user's files may have imported it already, and its classes must not exist twice.
    loaded = sys.modules.get(path.stem)
    if loaded is not None and getattr(loaded, "__file__", None) == str(path):
        return loaded
    name = path.stem if loaded is None else f"{path.stem}_{len(sys.modules)}"
    loader = importlib.machinery.SourceFileLoader(name, str(path))
    spec = importlib.util.spec_from_file_location(name, path, loader=loader)
    if spec is None or path.suffix.lower() != ".py":
        raise Refusal(f"{path.name} is not a Python file")
    module = sys.modules[name] = importlib.util.module_from_spec(spec)
    try:
        loader.exec_module(module)
    except BaseException:
        del sys.modules[name]
        raise
    return module


def _base_of(role: str) -> type:
    if role != "population":
        return _BASES[role]
    from .population import Population

    return Population


def _overrides(cls: type, base: type, method: str) -> bool:
    inherited, own = getattr(base, method), getattr(cls, method)
    return not method.startswith("_") and callable(inherited) and callable(own) and own is not inherited


def _declares_doubt(cls: type) -> bool:
    """A method of that name that takes arguments is the class's own."""
    method = getattr(cls, "doubt")
    return _overrides(cls, learning.LearningPlayer, "doubt") and len(inspect.signature(method).parameters) == 1


def _declarations_of(cls: type) -> dict[str, Any]:
    """Those attributes that can be declarations, each as a number or a list of words."""
    found: dict[str, Any] = {}
    for name in _DECLARATIONS:
        value = getattr(cls, name, None)
        if isinstance(value, str):
            found[name] = [value]
        elif isinstance(value, (tuple, list, set, frozenset)) and all(isinstance(word, str) for word in value):
            found[name] = sorted(value)
        elif isinstance(value, (int, float)) and not isinstance(value, bool) and 0 <= value < 1:
            found[name] = float(value)
    return found


def _refuse_dead_method(cls: type) -> None:
    """A player that never hears its answers would still give numbers."""
    if issubclass(cls, learning.LearningPlayer):
        wanted, mistaken = "learn", []
    else:
        wanted, mistaken = "observe", [] if issubclass(cls, participants.Arm) else ["learn"]
    if getattr(getattr(cls, wanted, None), "__module__", "").startswith(f"{__package__}."):
        methods = [name for name in dir(cls) if callable(getattr(cls, name)) and name != wanted]
        for name in [*difflib.get_close_matches(wanted, methods, 1, 0.8), *set(mistaken) & set(methods)]:
            raise Refusal(f"nothing calls {cls.__name__}.{name}; did you mean {wanted}?")


def _defaults_of(cls: type) -> Any:
    defaults = getattr(cls, "defaults", None)
    try:
        return defaults if defaults is None else json.loads(json.dumps(dict(defaults), allow_nan=False))
    except (TypeError, ValueError) as failure:
        raise Refusal(f"{cls.__name__}.defaults must be a dict of plain values: {failure}") from None


def _name_of(cls: type) -> str:
    return str(getattr(cls, "name", None) or re.sub("(?<=[a-z0-9])(?=[A-Z])|_", "-", cls.__name__).lower())
