"""Finds the class that a scenario names, and says what it declares."""

import difflib
import importlib.util
import json
import re
import sys
from pathlib import Path
from types import ModuleType
from typing import Any, Mapping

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


class Refusal(Exception):
    """A mistake that needs no traceback."""


class Loader:
    def __init__(self, served: Mapping[str, type]) -> None:
        """`served` has the classes of the calling script, which a scenario names as caller:Name."""
        self._served = served
        self._modules: dict[str, ModuleType] = {}
        self._hashes: dict[str, dict[str, str]] = {}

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
            raise Refusal(f"{name} must derive from dmarket.{base.__name__}")
        return {
            "overrides": [method for method in dir(base) if _overrides(cls, base, method)],
            "learns": issubclass(cls, learning.LearningPlayer),
            "defaults": _defaults_of(cls),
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
            self._hashes[file] = _fingerprint.of_files(path)
            if str(path.parent) not in sys.path:
                sys.path.insert(0, str(path.parent))
            self._modules[file] = _load(path)
        return self._modules[file]


def _load(path: Path) -> ModuleType:
    # Another of the user's files may have imported it already, and its classes must not exist twice.
    loaded = sys.modules.get(path.stem)
    if loaded is not None and getattr(loaded, "__file__", None) == str(path):
        return loaded
    name = path.stem if loaded is None else f"{path.stem}_{len(sys.modules)}"
    spec = importlib.util.spec_from_file_location(name, path)
    if spec is None or spec.loader is None:
        raise Refusal(f"{path.name} is not a Python file")
    module = sys.modules[name] = importlib.util.module_from_spec(spec)
    try:
        spec.loader.exec_module(module)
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
    inherited = getattr(base, method)
    return not method.startswith("_") and callable(inherited) and getattr(cls, method) is not inherited


def _defaults_of(cls: type) -> Any:
    defaults = getattr(cls, "defaults", None)
    try:
        return defaults if defaults is None else json.loads(json.dumps(dict(defaults), allow_nan=False))
    except (TypeError, ValueError) as failure:
        raise Refusal(f"{cls.__name__}.defaults must be a dict of plain values: {failure}") from None


def _name_of(cls: type) -> str:
    return str(getattr(cls, "name", None) or re.sub("(?<=[a-z0-9])(?=[A-Z])|_", "-", cls.__name__).lower())
