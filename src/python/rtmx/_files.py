"""Temporary files, for the functions and the options of the library that take only a path."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Mapping
from typing import Any, Callable

from ._call import Call
from ._errors import InputError
from ._game import Game
from ._lists import nested_text
from ._numbers import is_a
from ._options import settings
from ._policy import needs_file, policy_file
from ._result import Answer, Result
from ._source import Source


class Files:
    """A folder that is made when it is first needed, and whose name is kept out of what the user reads."""

    def __init__(self) -> None:
        self.folder: tempfile.TemporaryDirectory[str] | None = None
        self.source = Source()

    def __enter__(self) -> Files:
        return self

    def __exit__(self, *raised: object) -> None:
        if self.folder:
            self.folder.cleanup()

    def put(self, name: str, data: bytes) -> bytes:
        self.folder = self.folder or tempfile.TemporaryDirectory(prefix="rtmx")
        path = os.path.join(self.folder.name, os.path.basename(name))
        while os.path.exists(path):
            path = os.path.join(self.folder.name, "_" + os.path.basename(path))
        with open(path, "wb") as file:
            file.write(data)
        return os.fsencode(path)

    def put_game(self, source: Source, reading: Mapping[str, Any]) -> bytes | None:
        self.source = source
        data = source.contents(reading)
        return None if data is None else self.put(source.name, data)

    def hide(self, text: str) -> str:
        return text.replace(self.folder.name + os.sep, "") if self.folder else text

    def call(self, options: Mapping[str, Any], quiet: bool, quick: bool = False) -> Call:
        """One whose error and notes do not name the folder."""
        return Call(settings(options), quiet, quick, lambda text: self.source.reword(self.hide(text)))

    def write(self, options: Mapping[str, Any], quiet: bool, function: Callable[..., int], *arguments: Any) -> Any:
        """What the function writes: text, or bytes in the format npy."""
        written = self.call(options, quiet).write(function, *arguments)
        if written.startswith(b"\x93NUMPY"):
            return written
        return self.source.retell(self.hide(written.decode(errors="replace")))

    def question(self, given: Mapping[str, Any], game: Game) -> dict[str, Any]:
        """The options in the library's terms, with a path for each that is an object."""
        options = game._question(given)
        if "matrix" in options:
            options["matrix"] = self.put_matrix(options["matrix"], game)
        if needs_file(options.get("policy")):
            options["policy"] = self.put("policy", policy_file(options["policy"], game))
        return options

    def put_matrix(self, matrix: Any, game: Game) -> Any:
        if isinstance(matrix, (str, os.PathLike)):
            return matrix
        if isinstance(matrix, Answer) and matrix.status == "infeasible":
            raise InputError("matrix: this result has no matrix")
        if isinstance(matrix, Result) and matrix.game._names == game._names and matrix.players == game.players:
            return self.put("matrix", matrix.to_json().encode())
        return self.put("matrix", nested_text(matrix_rows(matrix, game), "matrix").encode())


def matrix_rows(matrix: Any, game: Game) -> Any:
    """Labels, where the matrix has them, decide the order."""
    if isinstance(matrix, Answer):
        named = any(matrix.game._names) and any(game._names)
        matrix = matrix.shares if named else matrix.matrix
    if is_a(matrix, "pandas", "DataFrame"):
        columns = [game._in_order(column, "matrix") for column in game._in_order(dict(matrix.items()), "matrix")]
        return list(zip(*columns))
    if isinstance(matrix, Mapping):
        players = set(game._players)
        if not all(isinstance(key, tuple) and len(key) == 2 and players.issuperset(key) for key in matrix):
            raise InputError("matrix: each key must be a pair of this game's players, (payer, receiver)")
        return [[matrix.get((payer, to), 0) for to in game._players] for payer in game._players]
    return matrix.toarray() if hasattr(matrix, "toarray") else matrix
