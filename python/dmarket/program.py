"""Runs the dmarket program, and plays this process's classes for it."""

import json
import os
import shutil
import signal
import subprocess
import sys
import threading
from pathlib import Path
from typing import IO, Any, BinaryIO, Mapping, Sequence, cast

from ._server import Server

INTERPRETER = "DMARKET_PYTHON"
PROGRAM = "DMARKET_PROGRAM"

# Status 1 is a find, which the result shows.
_GOOD_STATUSES = (0, 1)
_SECONDS_TO_SAVE = 5


class DmarketError(Exception):
    """The input is wrong, or a run could not finish."""


def find_program(search_path: bool = True) -> str:
    """The one that DMARKET_PROGRAM names, the one in the wheel, or the one on the PATH."""
    bundled = Path(__file__).parent / "bin" / ("dmarket.exe" if os.name == "nt" else "dmarket")
    found = os.environ.get(PROGRAM) or (str(bundled) if bundled.is_file() else search_path and shutil.which("dmarket"))
    if not found:
        raise DmarketError(f"there is no dmarket program here: install the wheel or the .NET tool, or set {PROGRAM}")
    return found


def call(arguments: Sequence[str], served: Mapping[str, type], scratch: Path) -> Any:
    """Runs a verb that prints JSON, and returns that. Its warnings go to standard error."""
    output = scratch / "output.json"
    errors: list[str] = []
    with subprocess.Popen(
        [find_program(), "--caller", str(output), *arguments, "--json"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        env={INTERPRETER: sys.executable, **os.environ},
    ) as process:
        reader = threading.Thread(target=_pass_on, args=(process.stderr, errors, f"{scratch}{os.sep}"), daemon=True)
        reader.start()
        try:
            Server(process.stdout, cast(BinaryIO, process.stdin), served).serve()
            process.wait()
        finally:
            _stop(process)
            reader.join(_SECONDS_TO_SAVE)
    if process.returncode not in _GOOD_STATUSES:
        problem = "".join(errors).removeprefix("error: ").strip()
        raise DmarketError(problem or f"dmarket ended with status {process.returncode}")
    return json.loads(output.read_text(encoding="utf-8"))


def _pass_on(stream: IO[bytes], errors: list[str], scratch: str) -> None:
    """Keeps the error that ends the program's standard error, and prints all before it but word of scratch files."""
    for line in stream:
        text = line.decode(errors="replace").replace("\r\n", "\n")
        if errors or text.startswith("error: "):
            errors.append(text.replace(scratch, ""))
        elif not text.startswith((scratch, f"Report: {scratch}")):
            sys.stderr.write(text.replace(scratch, ""))


def _stop(process: "subprocess.Popen[bytes]") -> None:
    """After an interrupt, lets the program save the runs that it has finished."""
    if process.poll() is None:
        if os.name == "posix":
            process.send_signal(signal.SIGINT)
        assert process.stdin is not None and process.stdout is not None
        process.stdout.close()
        try:
            process.stdin.close()
            process.wait(_SECONDS_TO_SAVE)
        except (subprocess.TimeoutExpired, OSError):
            process.kill()
