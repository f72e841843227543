"""Hashes of the user's code, so that a result folder is never finished or grown by other code than began it."""

import ast
import dis
import hashlib
import pickle
import sys
import sysconfig
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any, Iterator


def of_files(path: Path, roots: list[Path]) -> dict[str, str]:
    """The SHA-256 of a file, and of those in or below these folders that it imports, directly or not."""
    hashes: dict[str, str] = {}
    waiting = [path]
    while waiting:
        file = waiting.pop()
        if str(file) not in hashes:
            source = file.read_bytes()
            hashes[str(file)] = hashlib.sha256(source).hexdigest()
            waiting.extend(each for root in roots for each in _imports(source, file, root) if each.is_file())
    return hashes


def of_class(cls: type) -> str:
    """A hash of the class's code, with the functions, classes and values that it refers to by name."""
    digest = hashlib.sha256()
    for part in _parts(cls, {}):
        digest.update(part.encode(errors="replace") + b"\0")
    return digest.hexdigest()


def _imports(source: bytes, file: Path, root: Path) -> Iterator[Path]:
    try:
        tree = ast.parse(source)
    except (SyntaxError, ValueError):
        return  # Importing the file will say what is wrong with it.
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            start, names = root, [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            start = file.joinpath(*[".."] * node.level).resolve() if node.level else root
            names = [f"{node.module or ''}.{alias.name}" for alias in node.names]
        else:
            continue
        for name in names:
            place = start
            for part in filter(None, name.split(".")):
                place = place / part
                yield from (place / "__init__.py", place.with_name(f"{part}.py"))


def _is_library(module: str) -> bool:
    file = getattr(sys.modules.get(module), "__file__", None)
    if module == "__main__" or module not in sys.modules:
        return False
    standard = sysconfig.get_path("stdlib")
    return file is None or module.split(".")[0] == __package__ or file.startswith(standard) or "-packages" in file


def _parts(value: Any, seen: dict[int, Any]) -> Iterator[str]:
    if value is None or isinstance(value, (bool, int, float, complex, str, bytes, range)):
        yield repr(value)
    elif isinstance(value, (tuple, list)):
        yield f"[{len(value)}"
        for item in value:
            yield from _parts(item, seen)
    elif isinstance(value, (set, frozenset)):
        yield from sorted("".join(_parts(item, {})) for item in value)
    elif isinstance(value, CodeType):
        yield from _parts((value.co_code, value.co_consts, value.co_names), seen)
    elif id(value) not in seen:
        seen[id(value)] = value
        yield from _parts(_content_of(value), seen)


def _content_of(value: Any) -> Any:
    if isinstance(value, dict):
        return list(value.items())
    if isinstance(value, (staticmethod, classmethod)):
        return value.__func__
    if isinstance(value, property):
        return value.fget, value.fset
    if isinstance(value, ModuleType):
        return value.__name__ if _is_library(value.__name__) else _members(value)
    if isinstance(value, (type, FunctionType)) and _is_library(value.__module__):
        return value.__module__, value.__qualname__, getattr(value, "__wrapped__", None)
    if isinstance(value, type):
        return value.__bases__, _members(value)
    if isinstance(value, FunctionType):
        return _function(value)
    # Pickle has only the name of a function, such as the one inside a cache or a partial.
    inside = [getattr(value, name, None) for name in ("__wrapped__", "__func__", "func", "pyfunc")]
    held = [each for each in getattr(value, "__dict__", {}).values() if isinstance(each, FunctionType)]
    functions = [each for each in inside if callable(each)], held
    try:
        return type(value), functions, hashlib.sha256(pickle.dumps(value, protocol=4)).hexdigest()
    except Exception:
        return type(value), functions


def _members(holder: Any) -> list[tuple[str, Any]]:
    return [
        (name, member) for name, member in vars(holder).items()
        if not name.startswith("__") or isinstance(member, FunctionType)
    ]


def _function(function: FunctionType) -> tuple[Any, ...]:
    names = sorted(set(_names(function.__code__)) & function.__globals__.keys())
    cells = [cell.cell_contents for cell in function.__closure__ or ()]
    used = [function.__globals__[name] for name in names]
    return function.__code__, function.__defaults__, function.__kwdefaults__, cells, used


def _names(code: CodeType) -> Iterator[str]:
    # An attribute is among co_names too, and a variable of the same name must not count for it.
    yield from (each.argval for each in dis.get_instructions(code) if each.opname in ("LOAD_GLOBAL", "LOAD_NAME"))
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names(constant)
