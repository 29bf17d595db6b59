"""s* and g* as piecewise rational functions of one parameter."""

from __future__ import annotations

import json
import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any, Callable, NamedTuple, Union

from ._errors import InputError
from ._keywords import in_python
from ._numbers import number_text, parse_fraction
from ._options import is_list
from ._report import Picture, page
from ._source import File

FORMATS = ("json", "text", "latex", "svg")


def value_of(coefficients: Sequence[int], x: Any) -> Any:
    value: Any = 0
    for coefficient in reversed(coefficients):
        value = value * x + coefficient
    return value


class Root(NamedTuple):
    """The only root of a polynomial between two fractions. It is irrational. The constant term is first."""

    polynomial: tuple[int, ...]
    low: Fraction
    high: Fraction
    decimal: float

    def __float__(self) -> float:
        return self.decimal


End = Union[Fraction, Root, None]


def exceeds(end: Fraction | Root, x: Fraction) -> bool:
    if not isinstance(end, Root):
        return end > x
    if not end.low < x < end.high:
        return x <= end.low
    return bool((value_of(end.polynomial, x) > 0) == (value_of(end.polynomial, end.low) > 0))


class Piece(NamedTuple):
    """One formula on an open interval. An end is a Fraction, a Root, or None for no end.

    Where no level exists, the formula and its coefficients are None. `at_high` is the level at a
    rational break that ends the piece, if it has one there.
    """

    low: End
    high: End
    formula: str | None
    numerator: tuple[int, ...] | None
    denominator: tuple[int, ...] | None
    at_high: Fraction | None


def whole(coefficients: Sequence[str]) -> tuple[int, ...]:
    return tuple(parse_fraction(text).numerator for text in coefficients)


def end_of(piece: Mapping[str, Any], key: str) -> End:
    end = piece[key]
    if isinstance(end, dict):
        return Root(whole(end["polynomial"]), parse_fraction(end["low"]), parse_fraction(end["high"]),
                    float(piece[key + "_decimal"]))
    return None if end is None else parse_fraction(end)


def piece_of(piece: Mapping[str, Any]) -> Piece:
    high, there = end_of(piece, "to"), piece["break"]
    at_high = None
    if isinstance(high, Fraction) and there and there["formula"]:
        at_high = Fraction(value_of(whole(there["numerator"]), high), value_of(whole(there["denominator"]), high))
    top, bottom = (piece[key] and whole(piece[key]) for key in ("numerator", "denominator"))
    return Piece(end_of(piece, "from"), high, piece["formula"], top, bottom, at_high)


def level_at(pieces: Sequence[Piece], where: Any) -> Fraction | None:
    x = Fraction(number_text(where))
    first, last = pieces[0].low, pieces[-1].high
    if isinstance(first, Fraction) and x <= first or isinstance(last, Fraction) and x >= last:
        raise InputError(f"{where} is not inside the range of this derivation")
    piece = next(piece for piece in pieces if piece.high is None or piece.high == x or exceeds(piece.high, x))
    if piece.high == x:
        return piece.at_high
    if piece.numerator is None or piece.denominator is None:
        return None
    return Fraction(value_of(piece.numerator, x), value_of(piece.denominator, x))


def end_text(end: Any, infinity: str) -> str:
    if end is None:
        return infinity
    if end in (math.inf, -math.inf):
        return "inf" if end > 0 else "-inf"
    return number_text(end)


def range_text(vary: Any) -> Any:
    """Text for the option, from (name, low, high) or {name: (low, high)}."""
    if isinstance(vary, Mapping) and len(vary) == 1:
        (name, ends), = vary.items()
        vary = (name, *ends) if is_list(ends) else f"{name}={ends}"
    if not is_list(vary):
        return vary
    parts = list(vary)
    if len(parts) != 3 or isinstance(vary, Mapping):
        raise InputError("vary: give one parameter, as in 'x=0..1' or ('x', 0, 1)")
    return f"{parts[0]}={end_text(parts[1], '-inf')}..{end_text(parts[2], 'inf')}"


class Derivation:
    """Formulas that have passed the checker on the whole range. A notebook shows them with their graph.

    `s_star_pieces` and `g_star_pieces` cover the range in order. `target` has the names of actions,
    and `optimum_at` is the point at which it is the optimum, or None if it was given. For a Markov
    game `policy` has them by the name of each state, and `target` is None unless all are alike.
    """

    def __init__(self, texts: Mapping[str, str], checker: Callable[[File, Mapping[str, Any], bool], Any]) -> None:
        self._texts, self._checker = dict(texts), checker
        said = json.loads(texts["json"])
        self.parameter: str = said["parameter"]
        self.target: list[str] | None = said["target"]
        self.policy: dict[str, list[str]] | None = dict(zip(said.get("states", ()), said.get("policy", ()))) or None
        self.optimum_at = None if said["optimum_at"] is None else parse_fraction(said["optimum_at"])
        self.s_star_pieces = [piece_of(piece) for piece in said["s_star_pieces"]]
        self.g_star_pieces = [piece_of(piece) for piece in said["g_star_pieces"]]

    @property
    def assumed(self) -> list[str]:
        """A sentence for each thing that was taken on trust and could change the game."""
        return list(map(in_python, json.loads(self.to_json()).get("assumed", ())))

    @property
    def read_with(self) -> list[str] | None:
        """The command's arguments that read the same game with nothing assumed."""
        arguments = json.loads(self.to_json()).get("read_with")
        return None if arguments is None else list(arguments)

    def s_star(self, x: Any) -> Fraction | None:
        """The level where the parameter is x, or None if there is none."""
        return level_at(self.s_star_pieces, x)

    def g_star(self, x: Any) -> Fraction | None:
        """The level where the parameter is x, or None if there is none."""
        return level_at(self.g_star_pieces, x)

    def verify(self) -> bool:
        """Checks the JSON against the game again. True, or it raises RejectedError."""
        return bool(self._checker(File("derivation", self.to_json().encode()), {}, True).verified)

    def to_json(self) -> str:
        return self._texts["json"]

    def to_latex(self) -> str:
        return self._texts["latex"]

    def plot(self) -> str:
        """The levels against the parameter, as SVG that a notebook shows."""
        return Picture(self._texts["svg"])

    def __str__(self) -> str:
        return self._texts["text"]

    def __repr__(self) -> str:
        pieces = self.g_star_pieces
        level = f"g* = {pieces[0].formula}" if len(pieces) == 1 else f"g* has {len(pieces)} pieces"
        return f"<rtmx.Derivation in {self.parameter}: {level}>"

    def _repr_html_(self) -> str:
        return page(str(self), self._texts["svg"])
