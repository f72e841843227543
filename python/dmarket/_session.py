"""The objects of one run, or of runs that are played together, and the program's calls to them."""

import dataclasses
import operator
from array import array
from struct import Struct
from typing import Any, Callable, Iterator, Optional

from . import _convert, messages
from ._files import flush_files_of
from ._loader import Loader
from .briefing import Rules
from .learning import LearningPlayer
from .measures import Round
from .messages import SIDES, Outbox, Peer
from .participants import Answer, Board, PaymentTotal, Player, Silent

# A record is an operation, an object, a round, a number and a payment, as in PythonRequest.cs.
RECORD = Struct("<iiiid")
PROPOSE, NO_ANSWER, REJECTED, ACCEPTED, SILENT_REJECTED, SILENT_ACCEPTED, BOARD, CALL, STEP = range(9)
OBSERVE = 1


class Session:
    def __init__(self, loader: Loader, ask: Callable[[Any], Any], on_load: Callable[[], None]) -> None:
        """`ask` puts a question to the program in the middle of a call, and `on_load` hears of each class found."""
        self._loader = loader
        self._ask = ask
        self._on_load = on_load
        self._objects: dict[int, Any] = {}
        self._rules: Optional[Rules] = None
        self._player_class = ""
        self._messages: dict[str, type] = {}
        self._receivers: dict[tuple[int, str], list[Peer]] = {}
        self._board: Optional[Board] = None
        self._batch: Any = None
        self.notes: list[tuple[int, str, int]] = []
        """What players have noted since the last reply, each with its object."""
        self.failed_at = (-1, 0)
        """The object and the round of the operation that raised an exception."""

    def play(self, records: bytearray, data: bytearray, items: Iterator[Any]) -> tuple[bytes, Any]:
        """Carries out the operations. Returns the moves that they asked for, and the result of the last call."""
        objects = self._objects
        moves = array("q")
        result = None
        who, round = -1, 0
        try:
            for operation, who, round, number, payment in RECORD.iter_unpack(records):
                if operation == PROPOSE:
                    move = objects[who].propose(round)
                    moves.append(2 * move if type(move) is int and move >= 0 else _code_of(move))
                elif operation == NO_ANSWER:
                    objects[who].observe(None, self._board)
                elif operation < BOARD:
                    # The quickest way to make a named tuple.
                    answer = tuple.__new__(Answer, (round, number, operation & 1 == 1, payment, operation > ACCEPTED))
                    objects[who].observe(answer, self._board)
                elif operation == BOARD:
                    self._board = tuple(map(tuple, next(items)))
                elif operation == CALL:
                    result = self._call(who, data, *next(items))
                elif number & OBSERVE:
                    objects[who].observe(round, number, data)
                else:
                    moves.frombytes(objects[who].propose(round, number, data))
        except BaseException:
            self.failed_at = (who, round)
            raise
        return moves.tobytes(), result

    def take_notes(self) -> list[tuple[int, str, int]]:
        taken = self.notes.copy()
        self.notes.clear()
        return taken

    def close(self) -> None:
        """After a failure, objects are left that nobody has dropped."""
        for each in self._objects.values():
            flush_files_of(each)

    def use_idle_time(self) -> None:
        """Does work that no reply waits for, while the program plays the round."""
        if self._batch is not None:
            self._batch.catch_up()

    def _call(self, who: int, data: bytearray, method: str, *arguments: Any) -> Any:
        if method == "describe_class":
            description = self._loader.describe(*arguments)
            self._on_load()
            return description
        if method == "rules":
            self._rules = Rules(**_convert.rules_of(arguments[0]))
            self._player_class = arguments[0]["playerClass"]
        elif method == "create":
            self._objects[who] = self._create(data, *arguments)
            if isinstance(self._objects[who], Player):
                self._objects[who]._open_journal(who, self.notes)
        elif method == "drop":
            flush_files_of(self._objects.pop(who, None))
        elif method == "static":
            file, name, static, market = arguments
            given = [] if market is None else [_convert.market_of(market)]
            return _convert.to_json(getattr(self._find(file, name), static)(*given, self._rules))
        elif method == "send":
            return self._send(who, *arguments)
        else:
            result = getattr(self._objects[who], method)(*map(self._argument, arguments[1:]))
            return _convert.to_json(result) if arguments[0] else None
        return None

    def _find(self, file: str, name: str) -> type:
        cls = self._loader.find(file, name)
        self._on_load()
        return cls

    def _create(self, data: bytearray, file: str, name: str, role: str, own: dict[str, Any]) -> Any:
        cls = self._find(file, name)
        if role == "measure":
            return cls(_convert.market_of(own))
        if role == "population":
            from ._checked_batch import CheckedBatch
            from ._population_host import PopulationHost

            if len(own["seeds"]) == own["players"]:
                return PopulationHost(cls, own, data)
            self._batch = CheckedBatch(cls, own, data)
            return self._batch
        assert self._rules is not None
        if own["choices"]:
            choices = _convert.choices_of(own["choices"], list(self._rules.capacities))
            self._rules = dataclasses.replace(self._rules, choices=choices)
        created = cls(_convert.briefing_of(own["side"], self._rules, own))
        if isinstance(created, LearningPlayer) and not hasattr(created, "beliefs"):
            raise TypeError(f"{name}.__init__ must call super().__init__(briefing)")
        return created

    def _send(self, who: int, round: int) -> list[Any]:
        def receivers(name: str) -> list[Peer]:
            if (who, name) not in self._receivers:
                self._receivers[who, name] = [Peer(SIDES[side], number) for side, number in self._ask(name)]
            return self._receivers[who, name]

        outbox = Outbox(receivers)
        self._objects[who].send(round, outbox)
        return [
            [to and [SIDES.index(to.side), operator.index(to.number)], messages.encode(content)]
            for to, content in outbox.sent
        ]

    def _argument(self, value: Any) -> Any:
        if type(value) is not dict:
            return tuple(value) if type(value) is list else value
        (kind, fields), = value.items()
        if kind == "peer":
            return Peer(SIDES[fields[0]], fields[1])
        if kind == "message":
            if not self._messages:
                self._messages = self._loader.messages_of(self._find(*self._player_class.rsplit(":", 1)))
            return messages.decode(self._messages[fields[0]], fields[1])
        if kind == "answer":
            return Answer(fields[0], fields[1], fields[2], float(fields[3]), fields[4])
        if kind == "payment":
            return float(fields)
        if kind == "choices":
            assert self._rules is not None
            return _convert.choices_of(fields, list(self._rules.capacities))
        if kind == "market":
            return _convert.market_of(fields)
        if kind == "totals":
            return [PaymentTotal(arm, times, float(mean), silent) for arm, times, mean, silent in fields]
        if kind == "round":
            return Round(fields[0], tuple(fields[1]), tuple(fields[2]), tuple(map(float, fields[3])), fields[4])
        return Silent(fields)


def _code_of(move: Any) -> int:
    """A move is twice its arm, and one more if it is silent. Sitting out is arm -1."""
    arm = move.arm if isinstance(move, Silent) else move
    if arm is None:
        return -2
    if isinstance(arm, bool) or not hasattr(arm, "__index__") or not -1 <= arm < 2**30:
        raise TypeError(f"propose must return an arm's number or None, and not {arm!r:.60}")
    return 2 * operator.index(arm) + isinstance(move, Silent)
