"""Exact, certified minimal reward transfer for social dilemmas. The guide is the package's README.

>>> import rtmx
>>> rtmx.solve([[[3, 3], [0, 4]], [[4, 0], [1, 1]]]).g_star
Fraction(3, 4)

A game is a Game, a path, a nested list, a NumPy array, a pandas DataFrame, a NetworkX graph, or
the arrays (T, R) of a Markov game.
Options are the long names of rtmx(1), with _ for -, and help() of each function describes them.
"""

from ._commands import apply, classify, convert, derive, formulas, inspect, plot, solve, solve_files, sweep, verify
from ._derivation import Derivation, Piece, Root
from ._errors import Error, InputError, InternalError, Note, OutOfMemoryError, RejectedError
from ._game import Game
from ._library import lib as _lib
from ._options import Option, options
from ._report import Report
from ._result import Answer, Result

__version__: str = _lib.rtmx_version().decode()

__all__ = [
    "Answer", "Derivation", "Error", "Game", "InputError", "InternalError", "Note", "Option", "OutOfMemoryError",
    "Piece", "RejectedError", "Report", "Result", "Root", "apply", "classify", "convert", "derive", "formulas",
    "inspect", "options", "plot", "solve", "solve_files", "sweep", "verify",
]
