"""Keywords into the library's options, which it lists itself."""

from __future__ import annotations

import ctypes
import difflib
import functools
import os
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from ._errors import InputError, UnknownOption
from ._library import OptionStruct, lib
from ._numbers import c_string, is_a, number_text

TYPES = ("flag", "choice", "count", "number", "text", "path")
GAME_TOPIC = "The game"


class Option(NamedTuple):
    """An option of rtmx(1), as rtmx_option_at describes it."""

    name: str
    type: str
    words: tuple[str, ...]
    default: str
    argument: str
    topic: str
    help: str


def describe(raw: OptionStruct) -> Option:
    name, words, default, argument, topic, text = (
        (field or b"").decode()
        for field in (raw.name, raw.words, raw.preset or raw.otherwise, raw.argument, raw.topic, raw.help))
    kind = TYPES[raw.type] if raw.type < len(TYPES) else "text"
    return Option(name, kind, tuple(words.split("|")) if words else (), default, argument, topic, text)


@functools.lru_cache(maxsize=None)
def table(command: str | None = None) -> Mapping[str, Option]:
    found: list[Option] = []
    raw = OptionStruct()
    while lib.rtmx_option_at(ctypes.byref(raw), command.encode() if command else None, len(found)):
        found.append(describe(raw))
    return {option.name.replace("-", "_"): option for option in found}


def options(command: str | None = None) -> dict[str, Option]:
    """The options of a command such as "solve", or of all commands, by keyword."""
    return dict(table(command))


def is_of_game(keyword: str) -> bool:
    """Whether it says what the game is, and not what is asked of it. `weight` is the module's own."""
    return keyword == "weight" or keyword in table() and table()[keyword].topic == GAME_TOPIC


def split(command: str, given: Mapping[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """Checks the keywords, and returns those of the game and the rest. None is the default, but ... for weight."""
    reading: dict[str, Any] = {}
    rest: dict[str, Any] = {}
    for keyword, value in given.items():
        if keyword not in table(command) and keyword != "weight":
            raise unknown(command, keyword)
        if value is not (... if keyword == "weight" else None):
            (reading if is_of_game(keyword) else rest)[keyword] = value
    return reading, rest


def unknown(command: str, keyword: str) -> UnknownOption:
    if keyword in table():
        return UnknownOption(f"the option {keyword!r} has no meaning for {command}; leave it out")
    near = difflib.get_close_matches(keyword, table(command), 1)
    advice = f"did you mean {near[0]!r}?" if near else f"rtmx.options({command!r}) lists them"
    return UnknownOption(f"{command} has no option {keyword!r}; {advice}")


def is_list(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, (str, bytes)) and getattr(value, "ndim", 1) > 0


def value_text(value: Any, separator: str = ",") -> str:
    if isinstance(value, bool) or is_a(value, "numpy", "bool_"):
        return "yes" if value else "no"
    if isinstance(value, (os.PathLike, bytes)):
        return c_string(os.fsdecode(value))
    if isinstance(value, (set, frozenset, Mapping)):
        raise InputError(f"a {type(value).__name__} has no order; give a list")
    return separator.join(map(value_text, value)) if is_list(value) else number_text(value)


def texts(option: Option, value: Any) -> list[str]:
    """An option that takes NAME=VALUE is given once for each item. In any other, a list is one value."""
    if "=" in option.argument and isinstance(value, Mapping):
        return [f"{value_text(name)}={value_text(item)}" for name, item in value.items()]
    if "=" in option.argument and is_list(value):
        return [value_text(item) for item in value]
    return [value_text(value, ":" if ":" in option.argument else ",")]


def settings(given: Mapping[str, Any]) -> list[tuple[str, str]]:
    """The arguments of rtmx_options_set."""
    pairs: list[tuple[str, str]] = []
    for keyword, value in given.items():
        if keyword not in table():
            raise InputError(f"{keyword} has no meaning for this game; leave it out")
        try:
            pairs += [(table()[keyword].name, text) for text in texts(table()[keyword], value)]
        except InputError as error:
            raise InputError(f"{keyword}: {error}") from None
    return pairs
