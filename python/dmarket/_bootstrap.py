"""The first code of a process that the program starts. It takes this package from its input, so none need be installed.

The program calls `start` with that input, and sends a line of JSON with the source of each module.
"""

import importlib.abc
import importlib.util
import json
import sys
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any, BinaryIO, Optional


class Importer(importlib.abc.MetaPathFinder, importlib.abc.Loader):
    def __init__(self, sources: dict[str, str]) -> None:
        self._sources = sources

    def find_spec(self, name: str, path: Any, target: Optional[ModuleType] = None) -> Optional[ModuleSpec]:
        if _file_of(name) not in self._sources:
            return None
        return importlib.util.spec_from_loader(name, self, is_package=name == "dmarket")

    def exec_module(self, module: ModuleType) -> None:
        file = _file_of(module.__name__)
        module.__file__ = file
        exec(compile(self._sources[file], file, "exec"), vars(module))


def start(requests: BinaryIO) -> None:
    sys.meta_path.insert(0, Importer(json.loads(requests.readline())))
    importlib.import_module("dmarket._server").main(requests)


def _file_of(name: str) -> str:
    return "dmarket/__init__.py" if name == "dmarket" else f"{name.replace('.', '/')}.py"
