"""Lines of JSON to and from Windlass, as docs/reference/protocol.md describes them."""

from __future__ import annotations

import datetime
import json
import math
import os
from collections.abc import Iterable, Mapping
from typing import IO, Any

from ._errors import InputError, WindlassError

PROTOCOL_VERSION = 1
#: JSON has no infinity, so this stands for it.
NO_LIMIT = 1e30

Message = dict[str, Any]


def to_json(value: object) -> str:
    try:
        return json.dumps(value, default=_plain, allow_nan=False, separators=(",", ":"))
    except ValueError as error:
        raise InputError(f"a number is NaN or infinite ({error})") from None


def _plain(value: Any) -> Any:
    if hasattr(value, "_as_message"):
        return value._as_message()
    if isinstance(value, datetime.datetime):
        return value.isoformat(timespec="minutes")
    if isinstance(value, datetime.date):
        return value.isoformat()
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, Mapping):
        return dict(value)
    if hasattr(value, "to_numpy"):
        value = value.to_numpy()
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, Iterable) and not isinstance(value, set | frozenset | bytes):
        return list(value)
    raise InputError(f"a {type(value).__name__} cannot be sent to Windlass; give numbers, text, lists or dicts")


def finite(limit: float | None) -> float | None:
    return math.copysign(NO_LIMIT, limit) if limit is not None and math.isinf(limit) else limit


def given(**entries: object) -> Message:
    return {key: value for key, value in entries.items() if value is not None}


class Channel:
    def __init__(self, reading: IO[bytes], writing: IO[bytes]) -> None:
        self._reading = reading
        self._writing = writing

    def send(self, message: Message) -> None:
        self._writing.write(to_json(message).encode() + b"\n")
        self._writing.flush()

    def receive(self) -> Message:
        line = self._reading.readline()
        if not line.endswith(b"\n"):
            raise EOFError("Windlass has ended")
        message: Message = json.loads(line)
        return message

    def request(self, message: Message) -> Any:
        self.send(message)
        reply = self.receive()
        if reply["type"] == "error":
            raise (InputError if reply.get("isInput") else WindlassError)(reply["message"])
        return reply["value"]
