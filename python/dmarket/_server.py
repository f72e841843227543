"""Answers the program's requests, one frame at a time, until its input ends."""

import contextlib
import io
import json
import os
import random
import select
import sys
import time
import traceback
from struct import Struct
from typing import Any, BinaryIO, Mapping

from ._loader import Loader, Refusal
from ._session import Session

# As in PythonChannel.cs. A request has a session, flags, and the lengths of its records, data and JSON. A reply has the
# lengths of its moves and JSON.
REQUEST = Struct("<iiiii")
REPLY = Struct("<ii")
IS_LAST, IS_TRIAL, CHECKS, POLLS = 1, 2, 4, 8

# Seconds, as in PipePoller.cs.
_LONGEST_POLL = 300e-6


class Server:
    def __init__(self, requests: Any, replies: BinaryIO, served: Mapping[str, type]) -> None:
        self._requests = requests
        self._replies = replies
        self._loader = Loader(served)
        self._sessions: dict[int, Session] = {}
        self._module_count = 0
        self._generators: dict[str, Any] = {}
        self._poller: Any = None

    def serve(self) -> None:
        with contextlib.suppress(EOFError, BrokenPipeError):
            while True:
                self._answer(*self._read())

    def _answer(self, number: int, flags: int, records: bytearray, data: bytearray, items: list[Any]) -> None:
        session = self._sessions.get(number)
        if session is None:
            session = self._sessions[number] = Session(self._loader, self._ask, self._on_load)
        try:
            if flags & IS_TRIAL:
                with contextlib.redirect_stdout(io.StringIO()):
                    moves, result = session.play(records, data, iter(items))
            else:
                moves, result = session.play(records, data, iter(items))
            if flags & CHECKS:
                self._check_generators()
            reply: Any = None if result is None else {"result": result}
            if session.notes:
                reply = {"result": result, "notes": session.take_notes()}
        except (Exception, SystemExit) as failure:
            who, round = session.failed_at
            moves = b""
            reply = {"error": _explain(failure), "who": who, "round": round, "isException": _is_of_a_call(failure)}
        if flags & IS_LAST:
            self._sessions.pop(number).close()
        self._write(moves, reply)
        session.use_idle_time()
        if flags & POLLS:
            self._poll()

    def _poll(self) -> None:
        """Waits briefly for the next request without sleeping, since waking can take longer than a round."""
        if self._poller is None:
            self._poller = select.poll()
            self._poller.register(self._requests, select.POLLIN)
        end = time.perf_counter() + _LONGEST_POLL
        while not self._poller.poll(0) and time.perf_counter() < end:
            os.sched_yield()

    def _ask(self, question: Any) -> Any:
        self._write(b"", {"question": question})
        return self._read()[4][0]

    def _read(self) -> tuple[int, int, bytearray, bytearray, list[Any]]:
        header = self._requests.read(REQUEST.size)
        if len(header) < REQUEST.size:
            raise EOFError
        number, flags, record_size, data_size, json_size = REQUEST.unpack(header)
        records, data = bytearray(record_size), bytearray(data_size)
        if self._requests.readinto(records) + self._requests.readinto(data) < record_size + data_size:
            raise EOFError
        return number, flags, records, data, json.loads(self._requests.read(json_size).decode()) if json_size else []

    def _write(self, moves: bytes, reply: Any) -> None:
        text = b"" if reply is None else json.dumps(reply).encode()
        self._replies.write(REPLY.pack(len(moves), len(text)) + moves + text)
        self._replies.flush()

    def _on_load(self) -> None:
        # A module may seed or use the global generators as it is imported.
        if self._module_count != len(sys.modules):
            self._module_count = len(sys.modules)
            self._generators = _global_generators()

    def _check_generators(self) -> None:
        before, self._generators = self._generators, _global_generators()
        for name in before.keys() & self._generators.keys():
            if before[name] != self._generators[name]:
                raise Refusal(
                    f"it uses the global generator of {name}, which all players and runs share, so no run would "
                    "repeat. Draw from dmarket.Dice(briefing.seed), dmarket.ArrayDice(briefing.seed), or another "
                    "generator made from that seed"
                )


def main(requests: BinaryIO) -> None:
    """Serves on this process's standard streams. What the user's code prints goes to standard error."""
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    with open(os.devnull) as nothing:
        os.dup2(nothing.fileno(), 0)
    sys.stdout = sys.stderr = io.TextIOWrapper(
        os.fdopen(2, "wb", closefd=False), "utf-8", errors="backslashreplace", line_buffering=True
    )
    Server(requests, replies, {}).serve()


def _global_generators() -> dict[str, Any]:
    states: dict[str, Any] = {"random": random.getstate()}
    if "numpy.random" in sys.modules:
        _, key, *rest = sys.modules["numpy.random"].get_state()
        states["numpy.random"] = (key.tobytes(), rest)
    return states


def _is_of_a_call(failure: BaseException) -> bool:
    """Whether a search should count it against the protocol."""
    return not isinstance(failure, (Refusal, ImportError, MemoryError))


def _explain(failure: BaseException) -> str:
    if isinstance(failure, Refusal):
        return str(failure)
    report = traceback.TracebackException.from_exception(failure)
    ours = os.path.dirname(__file__)
    report.stack[:] = [
        frame for frame in report.stack if os.path.dirname(frame.filename) != ours and "<frozen" not in frame.filename
    ]
    return "".join(report.format()).rstrip()
