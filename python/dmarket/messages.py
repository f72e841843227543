"""Custom messages: named tuples or frozen dataclasses that participants send each other."""

import dataclasses
import json
from typing import Any, Callable, Literal, NamedTuple, TypeVar

Side = Literal["player", "arm", "platform"]
SIDES: tuple[Side, ...] = ("player", "arm", "platform")
MOST_DEPTH = 16

_Class = TypeVar("_Class", bound=type)


class Peer(NamedTuple):
    """The address of a participant, such as Peer("player", 2)."""

    side: Side
    number: int


PLATFORM = Peer("platform", 0)


class Link(NamedTuple):
    """One way in which a message may be sent."""

    name: str
    carrier: str
    sender: Side
    receiver: Side


def message(name: str, sender: Side, receiver: Side, *, along_graph: bool = False) -> Callable[[_Class], _Class]:
    """Declares that the class is sent in passes. For further ways, stack several decorators with the same name."""
    if sender not in SIDES or receiver not in SIDES:
        raise ValueError(f"a sender and a receiver are each one of {SIDES}")
    return _declare(Link(name, "graph" if along_graph else "pass", sender, receiver))


def on_proposal(name: str) -> Callable[[_Class], _Class]:
    """Declares that the class rides on proposals, as returned by a player's `attach`."""
    return _declare(Link(name, "proposal", "player", "arm"))


def on_answer(name: str) -> Callable[[_Class], _Class]:
    """Declares that the class rides on answers, as returned by an arm's `attach`."""
    return _declare(Link(name, "answer", "arm", "player"))


class Outbox:
    """Takes the messages that a participant sends in one pass."""

    def __init__(self, receivers: Callable[[str], list[Peer]]) -> None:
        self._receivers = receivers
        self.sent: list[tuple[Any, Any]] = []
        """Each receiver, or None for all, with its message."""

    def send(self, to: Peer, message: Any) -> None:
        """Sends a message. A link that is not declared, or that the graph lacks, ends the run."""
        if not isinstance(to, Peer) or to.side not in SIDES:
            raise TypeError(f"{to!r} is no address; write Peer('player', 2), Peer('arm', 0) or PLATFORM")
        self.sent.append((to, message))

    def broadcast(self, message: Any) -> None:
        """Sends a message to everybody that it may be sent to."""
        self.sent.append((None, message))

    def receivers(self, message_class: type) -> list[Peer]:
        """Everybody that this participant may send the class to. Along a graph, these are its neighbours."""
        return list(self._receivers(links_of(message_class)[0].name))


def links_of(cls: type) -> list[Link]:
    links: list[Link] = vars(cls).get("_dmarket_links", [])
    if not links:
        raise TypeError(f"{cls.__name__} is not declared with @dmarket.message, @dmarket.on_proposal or on_answer")
    return links


def encode(content: Any) -> dict[str, Any]:
    """The message as it travels, with its size in the bytes of a C# message of the same fields."""
    name = links_of(type(content))[0].name
    fields = {field: _plain(getattr(content, field), field, 0) for field in _field_names(type(content))}
    return {"name": name, "fields": json.dumps(fields), "size": sum(map(_size, fields.values()))}


def decode(cls: type, fields: str) -> Any:
    values = {name: _frozen(value) for name, value in json.loads(fields).items()}
    if issubclass(cls, tuple):
        return tuple.__new__(cls, values.values())

    # Its __post_init__ has run at the sender already.
    content: Any = object.__new__(cls)
    for name, value in values.items():
        object.__setattr__(content, name, value)
    return content


def _declare(link: Link) -> Callable[[_Class], _Class]:
    def decorate(cls: _Class) -> _Class:
        _field_names(cls)
        setattr(cls, "_dmarket_links", [link, *vars(cls).get("_dmarket_links", [])])
        return cls

    return decorate


def _field_names(cls: type) -> tuple[str, ...]:
    if issubclass(cls, tuple) and hasattr(cls, "_fields"):
        return tuple(getattr(cls, "_fields"))
    if dataclasses.is_dataclass(cls) and getattr(cls, "__dataclass_params__").frozen:
        return tuple(field.name for field in dataclasses.fields(cls))
    raise TypeError(f"the message {cls.__name__} must be a NamedTuple, or a dataclass with frozen=True")


def _plain(value: Any, field: str, depth: int) -> Any:
    value = value.tolist() if hasattr(value, "tolist") else value
    if value is None or type(value) in (bool, int, float, str):
        return value
    if type(value) in (tuple, list) and depth < MOST_DEPTH:
        return [_plain(item, field, depth + 1) for item in value]
    raise TypeError(
        f"the field {field} holds a {type(value).__name__}; a message may hold None, flags, numbers and text, and "
        f"plain tuples, lists and arrays of these up to {MOST_DEPTH} deep"
    )


def _size(value: Any) -> int:
    if isinstance(value, list):
        return 4 + sum(map(_size, value))
    if isinstance(value, str):
        return 4 + len(value.encode(errors="replace"))
    if value is None or isinstance(value, bool):
        return 1
    if isinstance(value, int):
        return 4 if -2**31 <= value < 2**31 else max(8, value.bit_length() // 8 + 1)
    return 8


def _frozen(value: Any) -> Any:
    return tuple(map(_frozen, value)) if isinstance(value, list) else value
