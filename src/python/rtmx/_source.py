"""What a game was made from. It is kept to read the game with other options, and to pickle it."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Hashable, Mapping, Sequence
from typing import Any, Optional

from ._call import Call
from ._errors import InputError, warn
from ._handle import Handle
from ._library import lib
from ._numbers import c_string
from ._options import settings, value_text

Names = Sequence[Optional[str]]

SMALL_BYTES = 2048
READ_AS_JSON = re.compile(r'((?:^(?:% |  // )?Read as +|"reading": ")(?:a Markov game in )?)JSON', re.MULTILINE)


class Source:
    """A generator, which the option `game` names. Subclasses have contents."""

    name = ""
    in_memory = False
    small = False  # read too soon for Ctrl-C to matter
    form = "JSON"  # what the user gave, if the library gets it as JSON
    doubt = ""  # what is assumed about the axis of the players, unless player_axis says

    def assumed(self, given: Mapping[str, Any]) -> list[str]:
        """What is assumed before the library sees the game."""
        return [self.doubt] if self.doubt and "player_axis" not in given else []

    def declare(self, given: Mapping[str, Any], quiet: bool) -> None:
        for sentence in self.assumed(given):
            if value_text(given.get("guess", True)) == "no":
                raise InputError(f"guess=False forbids an assumption: {sentence}")
            if not quiet:
                warn(sentence)

    def retell(self, report: str) -> str:
        """A report, with the form in which the user gave the game."""
        return READ_AS_JSON.sub(lambda found: found[1] + self.form, report)

    def options(self, given: Mapping[str, Any]) -> dict[str, Any]:
        """The library's options for the contents, from the user's."""
        return dict(given)

    def contents(self, given: Mapping[str, Any]) -> bytes | None:
        """The game as a file."""
        return None

    def open(self, given: Mapping[str, Any], quiet: bool) -> Handle:
        call = Call(settings(self.options(given)), quiet, self.small, self.reword)
        data = self.contents(given)
        if data is None:
            return call.fill(Handle(lib.rtmx_game_free), lib.rtmx_game_read, None)
        return call.fill(Handle(lib.rtmx_game_free), lib.rtmx_game_parse, os.fsencode(self.name), data, len(data))

    def players(self, names: Names) -> Sequence[Hashable]:
        """The user's labels, from the library's names."""
        return name_or_index(names)

    def actions(self, player: int, player_name: str | None, names: Names) -> Sequence[Hashable]:
        numbered = self.in_memory and all(name == str(k) for k, name in enumerate(names, 1))  # by pooling
        return list(range(len(names))) if numbered else name_or_index(names)

    def states(self, names: Names) -> Sequence[Hashable]:
        return name_or_index(names)

    def reword(self, text: str) -> str:
        """An error or a note of the library's, in the terms in which the user gave the game."""
        return text

    def upgrade(self, result: bytes) -> bytes:
        """A saved result, with the names that its players have now."""
        return result

    def check(self, players: Names, actions: Names) -> None:
        """Refuses a reading that has lost a distinction between the user's labels."""


def name_or_index(names: Names) -> list[Hashable]:
    return [index if name is None else name for index, name in enumerate(names)]


class File(Source):
    """The bytes of a file, as they were when it was read."""

    def __init__(self, name: str, data: bytes) -> None:
        self.name, self.data = name, data
        self.small = len(data) <= SMALL_BYTES

    def contents(self, given: Mapping[str, Any]) -> bytes:
        return self.data


def read_file(path: str | os.PathLike[str]) -> File:
    name = c_string(os.fsdecode(path))
    if name == "-":
        return File("standard input", sys.stdin.buffer.read())
    try:
        with open(name, "rb") as file:
            return File(name, file.read())
    except OSError as error:
        raise InputError(f"{name}: cannot be read: {error.strerror}; check the name and the permissions") from error
