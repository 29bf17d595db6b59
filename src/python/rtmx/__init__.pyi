"""The keywords of each function, for editors. test/python/test_keywords.py writes this file."""

import os
from collections.abc import Hashable, Iterable
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal, Union

from ._derivation import Derivation, Piece, Root
from ._errors import Error, InputError, InternalError, Note, OutOfMemoryError, RejectedError
from ._game import Game
from ._options import Option, options
from ._report import Report
from ._result import Answer, Result

__all__ = [
    "Answer", "Derivation", "Error", "Game", "InputError", "InternalError", "Note", "Option", "OutOfMemoryError",
    "Piece", "RejectedError", "Report", "Result", "Root", "apply", "classify", "convert", "derive", "formulas",
    "inspect", "options", "plot", "solve", "solve_files", "sweep", "verify",
]
__version__: str
Number = Union[float, Fraction, Decimal, str]


def apply(
    game: Any = ..., matrix: Any = ..., *, quiet: bool = ..., target: str | Iterable[Any] | None = ...,
    policy: Any = ..., concept: Literal["dominant", "nash"] | None = ..., margin: Number | None = ...,
    excess: bool | None = ..., robust: bool | None = ..., lawyer: str | Iterable[Any] | None = ...,
    pick: Literal["vertex", "entropy", "keep"] | None = ..., within: Number | None = ...,
    arith: Literal["auto", "exact", "mpfr"] | None = ..., precision: int | None = ...,
    exchange: Number | None = ..., format: Literal["text", "json", "csv", "latex", "nfg", "npy"] | None = ...,
    digits: int | None = ..., threads: int | None = ..., verbose: bool | None = ..., n: Number | None = ...,
    multiplier: Number | None = ..., size: Number | None = ..., discount: Number | None = ...,
    base: str | Iterable[Any] | None = ..., c: Number | None = ..., d: Number | None = ...,
    cooperator: str | Iterable[Any] | None = ..., defector: str | Iterable[Any] | None = ...,
    payoff: str | Iterable[Any] | None = ..., choices: str | Iterable[Any] | None = ...,
    set: str | Iterable[Any] | None = ...,
    input: Literal["nfg", "csv", "json", "npy", "gamut", "schelling", "edges", "gam", "gml", "graphml", "pajek", "mtx",
        "adjacency", "adjlist", "markov", "gexf", "node-link", "profiles", "log", "grid", "matrix", "matrices",
        "counts"] | None = ...,
    guess: bool | Literal["yes", "no"] | None = ..., costs: bool | None = ..., directed: bool | None = ...,
    undirected: bool | None = ..., edges: Any = ..., repeats: Literal["once", "sum"] | None = ...,
    case: Literal["ignore", "keep"] | None = ..., count: Literal["total", "others"] | None = ...,
    actions: Any = ..., payoffs: Any = ..., episode: Any = ..., player: Any = ...,
    tally: Literal["repeats", "sums", "ignore"] | None = ..., player_axis: Literal["first", "last"] | None = ...,
    symmetric: bool | None = ..., snap: Number | None = ..., confidence: Number | None = ...,
    tolerance: Number | None = ..., separator: Literal["comma", "semicolon", "tab", "space"] | None = ...,
    decimal: Literal["point", "comma"] | None = ..., header: bool | Literal["yes", "no"] | None = ...,
    comments: bool | Literal["yes", "no"] | None = ..., weight: Hashable = ...,
) -> Any:
    """The game after transfers: a Report with resolved, deviation, rewards, payoffs..."""


def classify(
    game: Any = ..., *, quiet: bool = ..., target: str | Iterable[Any] | None = ...,
    welfare: Literal["utilitarian", "maximin"] | None = ...,
    format: Literal["text", "json", "csv", "latex"] | None = ..., digits: int | None = ...,
    threads: int | None = ..., verbose: bool | None = ..., n: Number | None = ..., multiplier: Number | None = ...,
    size: Number | None = ..., discount: Number | None = ..., base: str | Iterable[Any] | None = ...,
    c: Number | None = ..., d: Number | None = ..., cooperator: str | Iterable[Any] | None = ...,
    defector: str | Iterable[Any] | None = ..., payoff: str | Iterable[Any] | None = ...,
    choices: str | Iterable[Any] | None = ..., set: str | Iterable[Any] | None = ...,
    input: Literal["nfg", "csv", "json", "npy", "gamut", "schelling", "edges", "gam", "gml", "graphml", "pajek", "mtx",
        "adjacency", "adjlist", "markov", "gexf", "node-link", "profiles", "log", "grid", "matrix", "matrices",
        "counts"] | None = ...,
    guess: bool | Literal["yes", "no"] | None = ..., costs: bool | None = ..., directed: bool | None = ...,
    undirected: bool | None = ..., edges: Any = ..., repeats: Literal["once", "sum"] | None = ...,
    case: Literal["ignore", "keep"] | None = ..., count: Literal["total", "others"] | None = ...,
    actions: Any = ..., payoffs: Any = ..., episode: Any = ..., player: Any = ...,
    tally: Literal["repeats", "sums", "ignore"] | None = ..., player_axis: Literal["first", "last"] | None = ...,
    symmetric: bool | None = ..., snap: Number | None = ..., confidence: Number | None = ...,
    tolerance: Number | None = ..., separator: Literal["comma", "semicolon", "tab", "space"] | None = ...,
    decimal: Literal["point", "comma"] | None = ..., header: bool | Literal["yes", "no"] | None = ...,
    comments: bool | Literal["yes", "no"] | None = ..., weight: Hashable = ...,
) -> Any:
    """Says whether a game is a dilemma, and why: a Report with dilemma, conditions, optima, equilibria..."""


def convert(
    game: Any = ..., format: str | None = ..., *, quiet: bool = ..., target: str | Iterable[Any] | None = ...,
    policy: Any = ..., concept: Literal["dominant", "nash"] | None = ..., margin: Number | None = ...,
    excess: bool | None = ..., robust: bool | None = ..., digits: int | None = ..., threads: int | None = ...,
    verbose: bool | None = ..., n: Number | None = ..., multiplier: Number | None = ..., size: Number | None = ...,
    discount: Number | None = ..., base: str | Iterable[Any] | None = ..., c: Number | None = ...,
    d: Number | None = ..., cooperator: str | Iterable[Any] | None = ...,
    defector: str | Iterable[Any] | None = ..., payoff: str | Iterable[Any] | None = ...,
    choices: str | Iterable[Any] | None = ..., set: str | Iterable[Any] | None = ...,
    input: Literal["nfg", "csv", "json", "npy", "gamut", "schelling", "edges", "gam", "gml", "graphml", "pajek", "mtx",
        "adjacency", "adjlist", "markov", "gexf", "node-link", "profiles", "log", "grid", "matrix", "matrices",
        "counts"] | None = ...,
    guess: bool | Literal["yes", "no"] | None = ..., costs: bool | None = ..., directed: bool | None = ...,
    undirected: bool | None = ..., edges: Any = ..., repeats: Literal["once", "sum"] | None = ...,
    case: Literal["ignore", "keep"] | None = ..., count: Literal["total", "others"] | None = ...,
    actions: Any = ..., payoffs: Any = ..., episode: Any = ..., player: Any = ...,
    tally: Literal["repeats", "sums", "ignore"] | None = ..., player_axis: Literal["first", "last"] | None = ...,
    symmetric: bool | None = ..., snap: Number | None = ..., confidence: Number | None = ...,
    tolerance: Number | None = ..., separator: Literal["comma", "semicolon", "tab", "space"] | None = ...,
    decimal: Literal["point", "comma"] | None = ..., header: bool | Literal["yes", "no"] | None = ...,
    comments: bool | Literal["yes", "no"] | None = ..., weight: Hashable = ...,
) -> Any:
    """The game as nfg (the default), csv or json, or its linear program as lp. The format npy gives bytes."""


def derive(
    game: Any = ..., vary: Any = ..., *, quiet: bool = ..., target: str | Iterable[Any] | None = ...,
    policy: Any = ..., concept: Literal["dominant", "nash"] | None = ..., margin: Number | None = ...,
    format: Literal["text", "json", "latex", "svg"] | None = ..., digits: int | None = ...,
    threads: int | None = ..., verbose: bool | None = ..., n: Number | None = ..., multiplier: Number | None = ...,
    size: Number | None = ..., discount: Number | None = ..., base: str | Iterable[Any] | None = ...,
    c: Number | None = ..., d: Number | None = ..., cooperator: str | Iterable[Any] | None = ...,
    defector: str | Iterable[Any] | None = ..., payoff: str | Iterable[Any] | None = ...,
    choices: str | Iterable[Any] | None = ..., set: str | Iterable[Any] | None = ...,
    input: Literal["nfg", "csv", "json", "npy", "gamut", "schelling", "edges", "gam", "gml", "graphml", "pajek", "mtx",
        "adjacency", "adjlist", "markov", "gexf", "node-link", "profiles", "log", "grid", "matrix", "matrices",
        "counts"] | None = ...,
    guess: bool | Literal["yes", "no"] | None = ..., costs: bool | None = ..., directed: bool | None = ...,
    undirected: bool | None = ..., edges: Any = ..., repeats: Literal["once", "sum"] | None = ...,
    case: Literal["ignore", "keep"] | None = ..., count: Literal["total", "others"] | None = ...,
    actions: Any = ..., payoffs: Any = ..., episode: Any = ..., player: Any = ...,
    tally: Literal["repeats", "sums", "ignore"] | None = ..., player_axis: Literal["first", "last"] | None = ...,
    symmetric: bool | None = ..., snap: Number | None = ..., confidence: Number | None = ...,
    tolerance: Number | None = ..., separator: Literal["comma", "semicolon", "tab", "space"] | None = ...,
    decimal: Literal["point", "comma"] | None = ..., header: bool | Literal["yes", "no"] | None = ...,
    comments: bool | Literal["yes", "no"] | None = ..., weight: Hashable = ...,
) -> Any:
    """Proves formulas for s* and g* in one parameter, and gives a Derivation."""


def formulas(
    *, quiet: bool = ..., arith: Literal["auto", "exact", "mpfr"] | None = ..., precision: int | None = ...,
    format: Literal["text", "json", "csv", "latex"] | None = ..., digits: int | None = ...,
    threads: int | None = ..., verbose: bool | None = ..., n: Number | Iterable[Number] | None = ...,
    c: Number | Iterable[Number] | None = ..., d: Number | Iterable[Number] | None = ...,
) -> Any:
    """Checks the paper's closed forms with the solver: a Report with checked, mismatches, rows..."""


def inspect(
    source: Any, *, quiet: bool = ..., format: Literal["text", "json"] | None = ..., digits: int | None = ...,
    threads: int | None = ..., verbose: bool | None = ..., game: str | Iterable[Any] | None = ...,
    n: Number | None = ..., multiplier: Number | None = ..., size: Number | None = ...,
    discount: Number | None = ..., base: str | Iterable[Any] | None = ..., c: Number | None = ...,
    d: Number | None = ..., cooperator: str | Iterable[Any] | None = ...,
    defector: str | Iterable[Any] | None = ..., payoff: str | Iterable[Any] | None = ...,
    choices: str | Iterable[Any] | None = ..., set: str | Iterable[Any] | None = ...,
    input: Literal["nfg", "csv", "json", "npy", "gamut", "schelling", "edges", "gam", "gml", "graphml", "pajek", "mtx",
        "adjacency", "adjlist", "markov", "gexf", "node-link", "profiles", "log", "grid", "matrix", "matrices",
        "counts"] | None = ...,
    guess: bool | Literal["yes", "no"] | None = ..., costs: bool | None = ..., directed: bool | None = ...,
    undirected: bool | None = ..., edges: Any = ..., repeats: Literal["once", "sum"] | None = ...,
    case: Literal["ignore", "keep"] | None = ..., count: Literal["total", "others"] | None = ...,
    actions: Any = ..., payoffs: Any = ..., episode: Any = ..., player: Any = ...,
    tally: Literal["repeats", "sums", "ignore"] | None = ..., player_axis: Literal["first", "last"] | None = ...,
    symmetric: bool | None = ..., snap: Number | None = ..., confidence: Number | None = ...,
    tolerance: Number | None = ..., separator: Literal["comma", "semicolon", "tab", "space"] | None = ...,
    decimal: Literal["point", "comma"] | None = ..., header: bool | Literal["yes", "no"] | None = ...,
    comments: bool | Literal["yes", "no"] | None = ..., weight: Hashable = ...,
) -> Any:
    """Says how a path, a frame or a graph is read, and solves nothing: a Report with columns and readings."""


def plot(
    game: Any = ..., *, quiet: bool = ..., target: str | Iterable[Any] | None = ..., policy: Any = ...,
    concept: Literal["dominant", "nash"] | None = ..., margin: Number | None = ..., excess: bool | None = ...,
    robust: bool | None = ..., lawyer: str | Iterable[Any] | None = ...,
    pick: Literal["vertex", "entropy", "keep"] | None = ..., within: Number | None = ...,
    arith: Literal["auto", "exact", "mpfr"] | None = ..., precision: int | None = ...,
    exchange: Number | None = ..., matrix: Any = ..., kind: Literal["auto", "matrix", "schelling"] | None = ...,
    format: Literal["svg"] | None = ..., digits: int | None = ..., threads: int | None = ...,
    verbose: bool | None = ..., n: Number | None = ..., multiplier: Number | None = ..., size: Number | None = ...,
    discount: Number | None = ..., base: str | Iterable[Any] | None = ..., c: Number | None = ...,
    d: Number | None = ..., cooperator: str | Iterable[Any] | None = ...,
    defector: str | Iterable[Any] | None = ..., payoff: str | Iterable[Any] | None = ...,
    choices: str | Iterable[Any] | None = ..., set: str | Iterable[Any] | None = ...,
    input: Literal["nfg", "csv", "json", "npy", "gamut", "schelling", "edges", "gam", "gml", "graphml", "pajek", "mtx",
        "adjacency", "adjlist", "markov", "gexf", "node-link", "profiles", "log", "grid", "matrix", "matrices",
        "counts"] | None = ...,
    guess: bool | Literal["yes", "no"] | None = ..., costs: bool | None = ..., directed: bool | None = ...,
    undirected: bool | None = ..., edges: Any = ..., repeats: Literal["once", "sum"] | None = ...,
    case: Literal["ignore", "keep"] | None = ..., count: Literal["total", "others"] | None = ...,
    actions: Any = ..., payoffs: Any = ..., episode: Any = ..., player: Any = ...,
    tally: Literal["repeats", "sums", "ignore"] | None = ..., player_axis: Literal["first", "last"] | None = ...,
    symmetric: bool | None = ..., snap: Number | None = ..., confidence: Number | None = ...,
    tolerance: Number | None = ..., separator: Literal["comma", "semicolon", "tab", "space"] | None = ...,
    decimal: Literal["point", "comma"] | None = ..., header: bool | Literal["yes", "no"] | None = ...,
    comments: bool | Literal["yes", "no"] | None = ..., weight: Hashable = ...,
) -> str:
    """The transfers, or with kind="schelling" the diagram, as SVG that a notebook shows."""


def solve(
    game: Any = ..., *, quiet: bool = ..., target: str | Iterable[Any] | None = ..., policy: Any = ...,
    concept: Literal["dominant", "nash"] | None = ..., margin: Number | None = ..., excess: bool | None = ...,
    robust: bool | None = ..., lawyer: str | Iterable[Any] | None = ...,
    pick: Literal["vertex", "entropy", "keep"] | None = ...,
    fees: Literal["equal", "least", "shapley"] | None = ..., status_quo: str | Iterable[Any] | None = ...,
    within: Number | None = ..., arith: Literal["auto", "exact", "mpfr"] | None = ..., precision: int | None = ...,
    format: Literal["text", "json", "csv", "latex", "dot"] | None = ..., digits: int | None = ...,
    threads: int | None = ..., verbose: bool | None = ..., n: Number | None = ..., multiplier: Number | None = ...,
    size: Number | None = ..., discount: Number | None = ..., base: str | Iterable[Any] | None = ...,
    c: Number | None = ..., d: Number | None = ..., cooperator: str | Iterable[Any] | None = ...,
    defector: str | Iterable[Any] | None = ..., payoff: str | Iterable[Any] | None = ...,
    choices: str | Iterable[Any] | None = ..., set: str | Iterable[Any] | None = ...,
    input: Literal["nfg", "csv", "json", "npy", "gamut", "schelling", "edges", "gam", "gml", "graphml", "pajek", "mtx",
        "adjacency", "adjlist", "markov", "gexf", "node-link", "profiles", "log", "grid", "matrix", "matrices",
        "counts"] | None = ...,
    guess: bool | Literal["yes", "no"] | None = ..., costs: bool | None = ..., directed: bool | None = ...,
    undirected: bool | None = ..., edges: Any = ..., repeats: Literal["once", "sum"] | None = ...,
    case: Literal["ignore", "keep"] | None = ..., count: Literal["total", "others"] | None = ...,
    actions: Any = ..., payoffs: Any = ..., episode: Any = ..., player: Any = ...,
    tally: Literal["repeats", "sums", "ignore"] | None = ..., player_axis: Literal["first", "last"] | None = ...,
    symmetric: bool | None = ..., snap: Number | None = ..., confidence: Number | None = ...,
    tolerance: Number | None = ..., separator: Literal["comma", "semicolon", "tab", "space"] | None = ...,
    decimal: Literal["point", "comma"] | None = ..., header: bool | Literal["yes", "no"] | None = ...,
    comments: bool | Literal["yes", "no"] | None = ..., weight: Hashable = ...,
) -> Result:
    """Finds s*, g* and who must pay whom, with a proof."""


def solve_files(
    paths: Iterable[str | os.PathLike[str]], *, quiet: bool = ..., target: str | Iterable[Any] | None = ...,
    policy: Any = ..., concept: Literal["dominant", "nash"] | None = ..., margin: Number | None = ...,
    excess: bool | None = ..., robust: bool | None = ..., lawyer: str | Iterable[Any] | None = ...,
    pick: Literal["vertex", "entropy", "keep"] | None = ...,
    fees: Literal["equal", "least", "shapley"] | None = ..., status_quo: str | Iterable[Any] | None = ...,
    within: Number | None = ..., arith: Literal["auto", "exact", "mpfr"] | None = ..., precision: int | None = ...,
    format: Literal["text", "json", "csv", "latex", "dot"] | None = ..., digits: int | None = ...,
    threads: int | None = ..., verbose: bool | None = ..., game: str | Iterable[Any] | None = ...,
    n: Number | None = ..., multiplier: Number | None = ..., size: Number | None = ...,
    discount: Number | None = ..., base: str | Iterable[Any] | None = ..., c: Number | None = ...,
    d: Number | None = ..., cooperator: str | Iterable[Any] | None = ...,
    defector: str | Iterable[Any] | None = ..., payoff: str | Iterable[Any] | None = ...,
    choices: str | Iterable[Any] | None = ..., set: str | Iterable[Any] | None = ...,
    input: Literal["nfg", "csv", "json", "npy", "gamut", "schelling", "edges", "gam", "gml", "graphml", "pajek", "mtx",
        "adjacency", "adjlist", "markov", "gexf", "node-link", "profiles", "log", "grid", "matrix", "matrices",
        "counts"] | None = ...,
    guess: bool | Literal["yes", "no"] | None = ..., costs: bool | None = ..., directed: bool | None = ...,
    undirected: bool | None = ..., edges: Any = ..., repeats: Literal["once", "sum"] | None = ...,
    case: Literal["ignore", "keep"] | None = ..., count: Literal["total", "others"] | None = ...,
    actions: Any = ..., payoffs: Any = ..., episode: Any = ..., player: Any = ...,
    tally: Literal["repeats", "sums", "ignore"] | None = ..., player_axis: Literal["first", "last"] | None = ...,
    symmetric: bool | None = ..., snap: Number | None = ..., confidence: Number | None = ...,
    tolerance: Number | None = ..., separator: Literal["comma", "semicolon", "tab", "space"] | None = ...,
    decimal: Literal["point", "comma"] | None = ..., header: bool | Literal["yes", "no"] | None = ...,
    comments: bool | Literal["yes", "no"] | None = ...,
) -> Any:
    """Solves many files on all cores, and gives each one's JSON. One that fails has the status "error"."""


def sweep(
    game: Any = ..., *, quiet: bool = ..., target: str | Iterable[Any] | None = ..., policy: Any = ...,
    concept: Literal["dominant", "nash"] | None = ..., margin: Number | Iterable[Number] | None = ...,
    excess: bool | None = ..., robust: bool | None = ..., within: Number | Iterable[Number] | None = ...,
    arith: Literal["auto", "exact", "mpfr"] | None = ..., precision: int | None = ...,
    format: Literal["text", "json", "csv", "latex", "svg"] | None = ..., digits: int | None = ...,
    threads: int | None = ..., verbose: bool | None = ..., n: Number | Iterable[Number] | None = ...,
    multiplier: Number | Iterable[Number] | None = ..., size: Number | Iterable[Number] | None = ...,
    discount: Number | Iterable[Number] | None = ..., base: str | Iterable[Any] | None = ...,
    c: Number | Iterable[Number] | None = ..., d: Number | Iterable[Number] | None = ...,
    cooperator: str | Iterable[Any] | None = ..., defector: str | Iterable[Any] | None = ...,
    payoff: str | Iterable[Any] | None = ..., choices: str | Iterable[Any] | None = ...,
    set: str | Iterable[Any] | None = ...,
    input: Literal["nfg", "csv", "json", "npy", "gamut", "schelling", "edges", "gam", "gml", "graphml", "pajek", "mtx",
        "adjacency", "adjlist", "markov", "gexf", "node-link", "profiles", "log", "grid", "matrix", "matrices",
        "counts"] | None = ...,
    guess: bool | Literal["yes", "no"] | None = ..., costs: bool | None = ..., directed: bool | None = ...,
    undirected: bool | None = ..., edges: Any = ..., repeats: Literal["once", "sum"] | None = ...,
    case: Literal["ignore", "keep"] | None = ..., count: Literal["total", "others"] | None = ...,
    actions: Any = ..., payoffs: Any = ..., episode: Any = ..., player: Any = ...,
    tally: Literal["repeats", "sums", "ignore"] | None = ..., player_axis: Literal["first", "last"] | None = ...,
    symmetric: bool | None = ..., snap: Number | Iterable[Number] | None = ...,
    confidence: Number | Iterable[Number] | None = ..., tolerance: Number | Iterable[Number] | None = ...,
    separator: Literal["comma", "semicolon", "tab", "space"] | None = ...,
    decimal: Literal["point", "comma"] | None = ..., header: bool | Literal["yes", "no"] | None = ...,
    comments: bool | Literal["yes", "no"] | None = ..., weight: Hashable = ...,
) -> Any:
    """Solves at every combination of the options' values, and gives rows for pandas.DataFrame."""


def verify(
    game: Any = ..., result: Any = ..., *, quiet: bool = ..., target: str | Iterable[Any] | None = ...,
    policy: Any = ..., concept: Literal["dominant", "nash"] | None = ..., margin: Number | None = ...,
    vary: str | Iterable[Any] | None = ..., excess: bool | None = ..., robust: bool | None = ...,
    lawyer: str | Iterable[Any] | None = ..., pick: Literal["vertex", "entropy", "keep"] | None = ...,
    fees: Literal["equal", "least", "shapley"] | None = ..., status_quo: str | Iterable[Any] | None = ...,
    within: Number | None = ..., format: Literal["text", "json"] | None = ..., digits: int | None = ...,
    threads: int | None = ..., verbose: bool | None = ..., n: Number | None = ..., multiplier: Number | None = ...,
    size: Number | None = ..., discount: Number | None = ..., base: str | Iterable[Any] | None = ...,
    c: Number | None = ..., d: Number | None = ..., cooperator: str | Iterable[Any] | None = ...,
    defector: str | Iterable[Any] | None = ..., payoff: str | Iterable[Any] | None = ...,
    choices: str | Iterable[Any] | None = ..., set: str | Iterable[Any] | None = ...,
    input: Literal["nfg", "csv", "json", "npy", "gamut", "schelling", "edges", "gam", "gml", "graphml", "pajek", "mtx",
        "adjacency", "adjlist", "markov", "gexf", "node-link", "profiles", "log", "grid", "matrix", "matrices",
        "counts"] | None = ...,
    guess: bool | Literal["yes", "no"] | None = ..., costs: bool | None = ..., directed: bool | None = ...,
    undirected: bool | None = ..., edges: Any = ..., repeats: Literal["once", "sum"] | None = ...,
    case: Literal["ignore", "keep"] | None = ..., count: Literal["total", "others"] | None = ...,
    actions: Any = ..., payoffs: Any = ..., episode: Any = ..., player: Any = ...,
    tally: Literal["repeats", "sums", "ignore"] | None = ..., player_axis: Literal["first", "last"] | None = ...,
    symmetric: bool | None = ..., snap: Number | None = ..., confidence: Number | None = ...,
    tolerance: Number | None = ..., separator: Literal["comma", "semicolon", "tab", "space"] | None = ...,
    decimal: Literal["point", "comma"] | None = ..., header: bool | Literal["yes", "no"] | None = ...,
    comments: bool | Literal["yes", "no"] | None = ..., weight: Hashable = ...,
) -> Any:
    """Checks a Result, a Derivation, its JSON or a saved file against a game, without the solver."""
