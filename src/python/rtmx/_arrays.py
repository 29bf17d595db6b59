"""Games from NumPy arrays, whose numbers go in as they are stored."""

from __future__ import annotations

import ctypes
import io
import sys
from collections.abc import Mapping
from typing import Any

from ._call import Call, aside
from ._errors import InputError, warn
from ._handle import Handle, check
from ._library import lib
from ._lists import Table, from_list, nested_text
from ._markov import array_of
from ._numbers import is_a
from ._options import value_text
from ._source import SMALL_BYTES, File, Source


class Array(File):
    """The bytes of an .npy file."""

    in_memory = True

    def __init__(self, data: bytes, players_last: bool) -> None:
        super().__init__("array", data)
        self.players_last = players_last

    def options(self, given: Mapping[str, Any]) -> dict[str, Any]:
        return {"player_axis": "last", **given} if self.players_last else dict(given)


class Doubles(Source):
    """payoffs[a1]...[an][player] in doubles. The library's copy is the only one, and is written out if need be."""

    name = "array"
    in_memory = True

    def __init__(self, array: Any) -> None:
        self.game = game = Handle(lib.rtmx_game_free)
        self.small = array.nbytes <= SMALL_BYTES
        players = array.ndim - 1
        actions = (ctypes.c_uint32 * players)(*array.shape[:-1])

        def read() -> None:
            check(lib.rtmx_game_from_array, game.out, players, actions, array.ctypes.data)

        if self.small:
            read()
        else:
            aside(read, lambda: None)

    def options(self, given: Mapping[str, Any]) -> dict[str, Any]:
        return {"player_axis": "last", **given}

    def contents(self, given: Mapping[str, Any]) -> bytes:
        return Call([("format", "npy")], quiet=True).write(lib.rtmx_convert, self.game)

    def open(self, given: Mapping[str, Any], quiet: bool) -> Handle:
        return self.game if is_plain(given) else super().open(given, quiet)

    def __reduce__(self) -> tuple[Any, ...]:
        return Array, (self.contents({}), True)


class Matrices(Table):
    """A matrix for each of two players, as Nashpy has them. With two columns, they could be the rows of a table."""

    def __init__(self, pair: Any) -> None:
        first, second = (array_of(matrix, "matrices") for matrix in pair)
        super().__init__("pair of matrices", nested_text([first, second]))
        square = first.shape == (2, 2)
        if first.shape[1] != 2 or square and (first == second.T).all():
            return
        self.players_last = square and all((first, second)[a][b, 0] == (first, second)[b][a, 1]
                                           for a in (0, 1) for b in (0, 1))
        self.doubt = ("the two matrices are taken for the rows of a symmetric game, payoffs[row][column][player]; if "
                      'there is one for each player, add player_axis="first"' if self.players_last else
                      'the two matrices are taken to be one for each player, as player_axis="first" says; if they are '
                      'the rows of payoffs[row][column][player], add player_axis="last"')

    def options(self, given: Mapping[str, Any]) -> dict[str, Any]:
        return {"player_axis": "last" if self.players_last else "first", **given}


def is_two_matrices(game: Any) -> bool:
    return isinstance(game, (tuple, list)) and len(game) == 2 \
        and all(is_a(part, "numpy", "ndarray") and part.ndim == 2 for part in game)


def is_plain(given: Mapping[str, Any]) -> bool:
    return all(key == "player_axis" and value == "last" for key, value in given.items())


def has_players_last(array: Any, given: Mapping[str, Any], quiet: bool) -> bool:
    """Where the shape fits both ways, the rule is the library's for a nested list."""
    players = array.ndim - 1
    if players < 2 or array.shape[-1] != players or array.dtype.names:
        return False
    if "player_axis" in given or array.shape[0] != players:
        return bool(given.get("player_axis", "last") == "last")
    if array.shape == (2, 2, 2) and (array[..., 0] == array[..., 1].T).all():
        return True
    if array.shape == (2, 2, 2) and (array[0] == array[1].T).all():
        return False
    if value_text(given.get("guess", True)) == "no":
        raise InputError('array: the players could be along either end; add player_axis="last", or player_axis="first"')
    if not quiet:
        warn("array: the players are taken to be along the last axis; if they are along the first, "
             'add player_axis="first"')
    return True


def from_array(array: Any, given: Mapping[str, Any], quiet: bool) -> Source:
    numpy = sys.modules["numpy"]
    if hasattr(array, "mask") and numpy.ma.is_masked(array):
        raise InputError("the array has masked payoffs; fill them in")
    array = numpy.asarray(array)
    if array.dtype.kind in "OU" or array.dtype.kind == "f" and array.itemsize > 8:
        return from_list(array)
    if array.dtype.kind not in "iuf" and not array.dtype.names or array.dtype.hasobject:
        raise InputError(f"an array of {array.dtype} does not hold payoffs; convert it with astype")
    last = has_players_last(array, given, quiet)
    if last and is_plain(given) and array.dtype == numpy.float64 and array.flags.c_contiguous \
            and array.flags.aligned and 0 < array.size < 2 ** 32:
        return Doubles(array)
    return Array(npy_bytes(array), last)


def npy_bytes(array: Any) -> bytes:
    """With one copy of a contiguous array."""
    npy = sys.modules["numpy"].lib.format
    header = npy.header_data_from_array_1_0(array)
    stream = io.BytesIO()
    npy.write_array_header_1_0(stream, header)
    return b"".join([stream.getvalue(), array.ravel("F" if header["fortran_order"] else "C").view("u1").data])
