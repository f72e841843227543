"""Runs the dmarket program, and plays this process's classes for it."""

import contextvars
import inspect
import json
import os
import shutil
import signal
import subprocess
import sys
import threading
import warnings
from pathlib import Path
from typing import IO, Any, BinaryIO, Mapping, Optional, Sequence, cast

from ._server import Server

INTERPRETER = "DMARKET_PYTHON"
PROGRAM = "DMARKET_PROGRAM"

# Status 1 is a find, which the result shows.
_GOOD_STATUSES = (0, 1)
_SECONDS_TO_SAVE = 5


class DmarketError(Exception):
    """The input is wrong, or a run could not finish."""


class DmarketWarning(UserWarning):
    """The input is legal, but may not mean what was intended."""


class _Warner:
    """Warns from any thread, in the name of the user's line that called this package."""

    def __init__(self) -> None:
        frame = inspect.currentframe()
        while frame is not None and frame.f_back is not None and frame.f_globals.get("__package__") == __package__:
            frame = frame.f_back
        self._file, self._line = (__file__, 1) if frame is None else (frame.f_code.co_filename, frame.f_lineno)
        self._module = __name__ if frame is None else frame.f_globals.get("__name__", "<string>")
        self.raised: Optional[DmarketWarning] = None
        """The first warning that a filter made an error, for the caller's thread to raise."""

    def warn(self, text: str) -> None:
        try:
            warnings.warn_explicit(text, DmarketWarning, self._file, self._line, self._module)
        except DmarketWarning as warning:
            self.raised = self.raised or warning


def warn(text: str) -> None:
    """Warns in the name of the user's line that called this package."""
    warner = _Warner()
    warner.warn(text)
    if warner.raised is not None:
        raise warner.raised


def find_program(search_path: bool = True) -> str:
    """The one that DMARKET_PROGRAM names, the one in the wheel, or the one on the PATH."""
    bundled = Path(__file__).parent / "bin" / ("dmarket.exe" if os.name == "nt" else "dmarket")
    found = os.environ.get(PROGRAM) or (str(bundled) if bundled.is_file() else search_path and shutil.which("dmarket"))
    if not found:
        raise DmarketError(f"there is no dmarket program here: install the wheel or the .NET tool, or set {PROGRAM}")
    return found


def call(arguments: Sequence[str], served: Mapping[str, type], scratch: Path) -> Any:
    """Runs a verb that prints JSON, and returns that. Its warnings become Python's, as they come."""
    output = scratch / "output.json"
    errors: list[str] = []
    warner = _Warner()
    with subprocess.Popen(
        [find_program(), "--caller", str(output), *arguments, "--json"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        env={INTERPRETER: sys.executable, **os.environ},
    ) as process:
        # From Python 3.14, the filters of warnings may belong to the context.
        reader = threading.Thread(
            target=contextvars.copy_context().run,
            args=(_pass_on, process.stderr, errors, warner, f"{scratch}{os.sep}"),
            daemon=True,
        )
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
    if warner.raised is not None:
        raise warner.raised
    return json.loads(output.read_text(encoding="utf-8"))


def _pass_on(stream: IO[bytes], errors: list[str], warner: _Warner, scratch: str) -> None:
    """Keeps the error that ends the program's standard error, and prints all before it but word of scratch files."""
    for line in stream:
        text = line.decode(errors="replace").replace("\r\n", "\n")
        if errors or text.startswith("error: "):
            errors.append(text.replace(scratch, ""))
        elif text.startswith("warning: "):
            warner.warn(text.removeprefix("warning: ").replace(scratch, "").rstrip())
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
