"""The answer for a game, which the library holds and is asked about when needed."""

from __future__ import annotations

import ctypes
import json
from collections.abc import Hashable, Iterable, Mapping
from fractions import Fraction
from functools import cached_property
from typing import Any

from ._call import Call, aside
from ._errors import InputError, UnknownOption
from ._game import Game
from ._handle import Handle, check, new_numbers
from ._keywords import in_python
from ._library import lib
from ._lists import labels_of
from ._matrix import Matrix, read_runs
from ._numbers import fraction_at
from ._options import settings, split
from ._report import Picture, exact, page
from ._transfer import transfer

STATUSES = ("optimal", "infeasible", "approximate", "bounded")
DILEMMAS = (None, "none", "partial", "strict")
S_STAR, G_STAR, KAPPA, SELFISHNESS_LEVEL, TOTAL_WEIGHT, G_STAR_LOW, G_STAR_HIGH, BEST_MARGIN = range(8)
S_STAR_LOW, S_STAR_HIGH = 8, 9
REWARD, EXCESS, LAWYER, WEIGHT, FEE, FINAL_REWARD = range(6)
ENDS = ("worst", "best")
ROUNDED_BY_JSON = ("g_star", "rewards", "fees", "final_rewards", "values", "_matrix")
OF_REPORTS = ("format", "digits", "threads")


class Answer:
    """Levels and a matrix: those of a Result, or of one end of its range. What does not exist is None."""

    def __init__(self, game: Game, handle: Any) -> None:
        self.game, self._handle = game, handle

    @property
    def status(self) -> str:
        """optimal, infeasible, bounded or approximate."""
        return STATUSES[int(lib.rtmx_result_status(self._handle))]

    def _level(self, level: int) -> Fraction | None:
        value = new_numbers(1)
        return fraction_at(value) if lib.rtmx_result_level(value, self._handle, level) else None

    @cached_property
    def s_star(self) -> Fraction | None:
        """The most that all can keep if they divide the rest equally."""
        return self._level(S_STAR)

    @cached_property
    def g_star(self) -> Fraction | None:
        """The most that all can keep by any transfers."""
        return self._level(G_STAR)

    @property
    def g_star_low(self) -> Fraction | None:
        """With `within`, the level of the matrix."""
        return self._level(G_STAR_LOW)

    @property
    def g_star_high(self) -> Fraction | None:
        """With `within`, a level that no matrix can pass."""
        return self._level(G_STAR_HIGH)

    @property
    def s_star_low(self) -> Fraction | None:
        """In a bounded result of a Markov game, a level at which equal exchange will do."""
        return self._level(S_STAR_LOW)

    @property
    def s_star_high(self) -> Fraction | None:
        """In a bounded result of a Markov game, a level that equal exchange cannot pass."""
        return self._level(S_STAR_HIGH)

    @property
    def players(self) -> list[Hashable]:
        """The labels, in the order of the matrix."""
        return self.game.players

    @cached_property
    def _matrix(self) -> Matrix:
        if self.status == "infeasible":
            raise InputError("no transfer matrix resolves this game")
        return Matrix(self.game._size, read_runs(self._handle))

    @cached_property
    def matrix(self) -> list[list[Fraction]] | None:
        """matrix[payer][receiver]."""
        return None if self.status == "infeasible" else self._matrix.rows()

    @cached_property
    def shares(self) -> dict[tuple[Hashable, Hashable], Fraction] | None:
        """The shares that are not 0, by the labels of payer and receiver."""
        if self.status == "infeasible":
            return None
        labels = self.game._players
        return {(labels[payer], labels[to]): share for payer, to, share in self._matrix.entries(exact=True)}

    @property
    def runs(self) -> list[tuple[int, int, int, Fraction]] | None:
        """(payer, first receiver, number of receivers, share), by index. It is short even if all pay all."""
        return None if self.status == "infeasible" else list(self._matrix.runs)

    def to_numpy(self) -> Any:
        """The matrix in floats."""
        return self._matrix.to_numpy()

    def to_sparse(self) -> Any:
        """The matrix in floats, as SciPy's csr_matrix, or without SciPy as a dict by (row, column)."""
        return self._matrix.to_sparse()

    def transfer(self, rewards: Any, players: Iterable[Hashable] | None = None) -> Any:
        """The rewards after transfers, in the form in which they came.

        They are a list or an array with the players along its last axis, or a dict, Series or frame by
        label. `players` gives other labels, in the order of the matrix. A player that a dict lacks has
        earned nothing, and is still paid. Exact numbers give Fractions, and floats and arrays give floats.
        """
        labels = self.game._players if players is None else self.game._in_order(labels_of(players, "players"),
                                                                                "players")
        return transfer(self._matrix, rewards, labels)

    def __repr__(self) -> str:
        levels = (f", {name} = {short(x)}" for name, x in (("s*", self.s_star), ("g*", self.g_star)) if x is not None)
        return f"<rtmx.{'Result' if isinstance(self, Result) else 'Answer'}: {self.status}{''.join(levels)}>"


def short(level: Fraction) -> str:
    return str(level) if level.denominator < 10 ** 9 else f"{float(level):.6f}"


class End(Answer):
    def __init__(self, result: Result, end: int) -> None:
        borrowed = Handle(lambda pointer: None, parent=result._handle)  # the result frees its ends
        borrowed.pointer.value = lib.rtmx_result_end(result._handle, end)
        super().__init__(result.game, borrowed)
        self._result, self._name = result, ENDS[end]

    def __reduce__(self) -> tuple[Any, ...]:
        return getattr, (self._result, self._name)


class Result(Answer):
    """What solve finds. Unless it is approximate, it has passed the checker. str() gives its report."""

    def __init__(self, game: Game, handle: Handle, options: Mapping[str, Any]) -> None:
        super().__init__(game, handle)
        self._style = {keyword: options[keyword] for keyword in OF_REPORTS if keyword in options}

    @classmethod
    def from_json(cls, game: Game, text: str | bytes) -> Result:
        """Reads a saved result of this game, and verifies it."""
        return restored(game if isinstance(game, Game) else Game(game), text, True, {})

    @property
    def verified(self) -> bool:
        return bool(lib.rtmx_result_verified(self._handle))

    def verify(self) -> bool:
        """Checks every claim again, without the solver. Returns True, or raises RejectedError."""
        Call().run(lib.rtmx_verify, self._handle)
        return True

    @property
    def dilemma(self) -> str | None:
        """strict, partial or none."""
        return DILEMMAS[int(lib.rtmx_result_dilemma(self._handle))]

    @property
    def target(self) -> list[Any] | None:
        """The label of each player's action. It is None only if that differs from state to state."""
        first = self._profile(0)
        return first if all(profile == first for profile in (self.policy or {}).values()) else None

    def _profile(self, state: int) -> list[Hashable]:
        return [own[lib.rtmx_result_policy(self._handle, state, k)] for k, own in enumerate(self.game._actions)]

    @cached_property
    def policy(self) -> dict[Hashable, list[Hashable]] | None:
        """The target in each state of a Markov game."""
        return {label: self._profile(state) for state, label in enumerate(self.game._states)} or None

    def _values(self, transferred: bool) -> dict[Hashable, list[Fraction]] | None:
        value = new_numbers(1)
        if not lib.rtmx_result_value(value, self._handle, transferred, 0, 0):
            return None
        return {label: [fraction_at(value) for player in range(self.game._size)
                        if lib.rtmx_result_value(value, self._handle, transferred, state, player)]
                for state, label in enumerate(self.game._states)}

    @cached_property
    def values(self) -> dict[Hashable, list[Fraction]] | None:
        """What the policy is worth to each player from each state on, after transfers."""
        return self._values(True)

    @cached_property
    def values_before(self) -> dict[Hashable, list[Fraction]] | None:
        return self._values(False)

    @property
    def tied_states(self) -> int | None:
        """In how many states another profile has as much welfare, if the policy has the most."""
        return self._document.get("tied_states")

    @property
    def kappa(self) -> Fraction | None:
        return self._level(KAPPA)

    @property
    def selfishness_level(self) -> Fraction | None:
        return self._level(SELFISHNESS_LEVEL)

    @property
    def best_margin(self) -> Fraction | None:
        """Where no matrix exists, the greatest margin that one meets."""
        return self._level(BEST_MARGIN)

    def _amounts(self, amount: int) -> list[Fraction] | None:
        value = new_numbers(1)
        found = [fraction_at(value) for player in range(self.game._size)
                 if lib.rtmx_result_amount(value, self._handle, amount, player)]
        return found or None

    @cached_property
    def rewards(self) -> list[Fraction] | None:
        """Each player's reward at the target, after transfers."""
        return self._amounts(REWARD)

    @cached_property
    def excess(self) -> list[Fraction] | None:
        return self._amounts(EXCESS)

    @cached_property
    def lawyer(self) -> list[Fraction] | None:
        return self._amounts(LAWYER)

    @cached_property
    def fees(self) -> list[Fraction] | None:
        """With `fees`, what each player pays on signing. It is negative for one who is paid."""
        return self._amounts(FEE)

    @cached_property
    def final_rewards(self) -> list[Fraction] | None:
        """The rewards less the fees."""
        return self._amounts(FINAL_REWARD)

    @property
    def status_quo(self) -> list[Hashable] | None:
        """The label of each player's action where there is no contract."""
        profile = (ctypes.c_uint32 * self.game._size)()
        if not lib.rtmx_result_status_quo(profile, None, self._handle):
            return None
        return [own[action] for own, action in zip(self.game._actions, profile)]

    @property
    def status_quo_survives(self) -> bool | None:
        """Whether the status quo is still an equilibrium after the transfers."""
        return self._document.get("status_quo_survives")

    @property
    def worse_off(self) -> list[Hashable] | None:
        """The players who end with less than at the status quo."""
        numbers = self._document.get("worse_off")
        return None if numbers is None else [self.game._players[number - 1] for number in numbers]

    def _end(self, end: int) -> Answer | None:
        return End(self, end) if lib.rtmx_result_end(self._handle, end) else None

    @cached_property
    def range(self) -> dict[str, tuple[Fraction | None, Fraction | None]] | None:
        """For uncertain payoffs, the low and the high end of "s_star" and of "g_star".

        Without a low end the data cannot show that a contract exists, and without a high one none does.
        """
        value = new_numbers(1)

        def end(level: int, which: int) -> Fraction | None:
            return fraction_at(value) if lib.rtmx_result_range(value, self._handle, level, which) else None

        levels = {"s_star": S_STAR, "g_star": G_STAR}
        return {name: (end(level, 0), end(level, 1)) for name, level in levels.items()} if self.worst else None

    def __repr__(self) -> str:
        if not self.range:
            return super().__repr__()
        low, high = ("none" if x is None else f"{float(x):.6f}" for x in self.range["g_star"])
        return f"{super().__repr__()[:-1]}, range of g* = ({low}, {high})>"

    @cached_property
    def worst(self) -> Answer | None:
        """For uncertain payoffs, the answer that holds for every game that they allow."""
        return self._end(0)

    @cached_property
    def best(self) -> Answer | None:
        """For uncertain payoffs, levels that no game that they allow can pass."""
        return self._end(1)

    @cached_property
    def _document(self) -> dict[str, Any]:
        return dict(json.loads(self.to_json()))

    @property
    def confidence(self) -> Fraction | None:
        """That of the range, if it comes from samples."""
        value = self._document.get("confidence")
        return None if value is None else Fraction(str(value))

    @property
    def reading(self) -> str | None:
        """How the game was read. The proof is about the game that this describes."""
        reading = self._document.get("reading")
        return reading and self.game._source.reword(in_python(reading))

    @property
    def assumed(self) -> list[str]:
        """A sentence for each thing that was taken on trust and could change the game."""
        source = self.game._source
        return source.assumed(self.game._options) + [source.reword(in_python(sentence))
                                                     for sentence in self._document["assumed"]]

    @property
    def read_with(self) -> list[str] | None:
        """The command's arguments that read the same game with nothing assumed."""
        arguments = self._document["read_with"]
        return None if arguments is None else list(arguments)

    @property
    def certificate(self) -> Any:
        """As rtmx(5) describes it, with Fractions. Its players and actions count from 1."""
        return exact(self._document.get("certificate"), ())

    def report(self, format: str | None = None, **options: Any) -> str:
        """What the command writes: text, json, csv, latex or dot. It also takes `digits`."""
        for keyword in options.keys() - set(OF_REPORTS):
            raise UnknownOption(f"report has no option {keyword!r}")
        return self._text({**self._style, **split("solve", {"format": format, **options})[1]})

    def _text(self, style: Mapping[str, Any]) -> str:
        text = Call(settings(style), quiet=True).fill(Handle(lib.rtmx_text_free), lib.rtmx_result_text, self._handle)
        return self.game._source.retell(ctypes.string_at(text.pointer).decode(errors="replace"))

    def to_json(self) -> str:
        return self.report("json")

    def plot(self, kind: str = "auto") -> str:
        """This result as SVG: a small network as a graph, and otherwise a heat map.

        The kind "matrix" is always the heat map, and "schelling" is the diagram before and after transfers.
        """
        if self.status == "infeasible":
            raise InputError("no transfer matrix resolves this game")
        return Picture(self._text({"format": "svg", "kind": kind}))

    def _repr_html_(self) -> str:
        try:
            picture = self.plot()
        except InputError:  # there is no matrix, or it is too large to draw
            picture = None
        return page(self.report("text"), picture)

    def __str__(self) -> str:
        return self.report()

    def __reduce__(self) -> tuple[Any, ...]:
        rounded = ROUNDED_BY_JSON if self.status == "approximate" else ()
        state = {name: getattr(self, name) for name in rounded}
        return restored, (self.game, self.to_json(), self.verified, self._style), state


def restored(game: Game, text: str | bytes, verify: bool, style: Mapping[str, Any]) -> Result:
    data = game._source.upgrade(text.encode() if isinstance(text, str) else bytes(text))
    handle = Handle(lib.rtmx_result_free, parent=game._handle)
    aside(lambda: check(lib.rtmx_result_parse, handle.out, game._handle, b"result", data, len(data)), lambda: None)
    result = Result(game, handle, style)
    if verify:
        result.verify()
    return result
