"""A game, and the labels of its players and actions."""

from __future__ import annotations

import ctypes
import numbers
import os
from collections.abc import Hashable, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, Callable

from . import _lists, _markov
from ._arrays import Matrices, from_array, is_two_matrices
from ._errors import InputError, UnknownOption
from ._frames import Frame
from ._graphs import Graph
from ._handle import Handle, new_numbers
from ._keywords import takes
from ._library import lib
from ._numbers import brief, fraction_at, is_a
from ._options import is_list, split, value_text
from ._source import File, Names, Source, read_file
from ._state_frames import StateFrame, has_states

WITH_STATES = {"coins", "repeated-pd"}
WAYS_IN = ("toarray", "to_networkx", "to_pandas", "payoff_matrices")


def source_of(game: Any, given: Mapping[str, Any], quiet: bool) -> tuple[Source, dict[str, Any]]:
    """The source of anything that stands for a game, and the options to read it with."""
    options = {key: list(value) if iter_once(value) else value for key, value in given.items()}
    if isinstance(options.get("set"), Mapping):
        options["set"] = dict(options["set"])
    if isinstance(game, Game):
        merged = {**game._options, **options}
        if isinstance(game._options.get("set"), Mapping) and isinstance(options.get("set"), Mapping):
            merged["set"] = {str(name): value for name, value in (*game._options["set"].items(),
                                                                  *options["set"].items())}
        game._source.declare(merged, True)
        return game._source, merged
    if game is None:
        return Source(), options
    if isinstance(game, str) and is_generator(game, options):
        return Source(), {**options, "game": game}
    source = new_source(game, options, quiet)
    source.declare(options, quiet)
    return source, options


def iter_once(value: Any) -> bool:
    return hasattr(value, "__next__")


def is_generator(text: str, options: Mapping[str, Any]) -> bool:
    """Only a generator takes n, so with it `game` is the command's --game, and not a path. Some need none."""
    return ("n" in options or WITH_STATES.issuperset(text.split(","))) and not os.path.isfile(text)


def new_source(game: Any, options: Mapping[str, Any], quiet: bool) -> Source:
    if isinstance(game, (str, os.PathLike)):
        return read_file(game)
    if isinstance(game, (bytes, bytearray)):
        return File("bytes", bytes(game))
    if is_a(game, "numpy", "ndarray"):
        return from_array(game, options, quiet)
    if is_a(game, "pandas", "DataFrame") and has_states(game):
        return StateFrame(game)
    if is_a(game, "pandas", "DataFrame") or is_a(game, "pandas", "Series"):
        return Frame(game if game.ndim == 2 else game.to_frame("payoff" if game.name is None else game.name))
    if is_a(game, "networkx", "Graph"):
        return Graph(game, options)
    if type(game) is dict or isinstance(game, Mapping) and not {"payoffs", "transitions"}.isdisjoint(game.keys()):
        return (_markov.from_dict if "transitions" in game and "payoffs" not in game else _lists.from_dict)(game)
    if is_two_matrices(game):
        return Matrices(game)
    if _markov.is_pair(game):
        return _markov.from_arrays(*game)
    if isinstance(game, (list, tuple)):
        return _lists.from_list(game)
    if _markov.is_environment(game):
        return _markov.from_environment(game)
    package = type(game).__module__.partition(".")[0]
    owner = "a" if package in ("builtins", "__main__") else f"{package}'s"
    raise InputError(f"{owner} {type(game).__name__} is not a game; give {way_in(game, package)}")


def way_in(thing: Any, package: str) -> str:
    if package == "networkx":
        return "the graph itself"
    for name in WAYS_IN:
        if hasattr(thing, name):
            return f"its .{name}{'()' if callable(getattr(thing, name)) else ''}"
    if callable(thing):
        return "rtmx.Game.from_function(actions, payoffs), in which payoffs(profile) has a number for each player"
    return "a Game, a path, a nested list, a NumPy array, a pandas DataFrame or a NetworkX graph"


def decoded(name: bytes | None) -> str | None:
    return None if name is None else name.decode(errors="replace")


class Game:
    """A game that has been read, with the options that say how. It never changes.

    Game("pd.nfg"), Game(frame, symmetric=True), Game(graph, base="chicken"), Game("cyclical", n=5)
    """

    @takes("solve", only_game=True)
    def __init__(self, game: Any = None, *, quiet: bool = False, **options: Any) -> None:
        self._open(*source_of(game, only_of_game(options), quiet), quiet)

    def _open(self, source: Source, options: dict[str, Any], quiet: bool) -> None:
        self._source, self._options = source, options
        try:
            self._handle = source.open(options, quiet)
        except InputError as error:
            if ": VALUE}" in str(error) or "has no discount" in str(error):
                return
            raise
        if isinstance(source, Frame):
            source.check(self._names, list({name for own in range(min(self._size, 64)) for name in self._moves(own)}))

    @cached_property
    def _handle(self) -> Handle:
        """A game that lacks a discount or a parameter can be swept or derived. All else meets the refusal here."""
        return self._source.open(self._options, True)

    @cached_property
    def _size(self) -> int:
        return int(lib.rtmx_game_players(self._handle))

    @classmethod
    @takes("solve", only_game=True)
    def from_function(cls, actions: Iterable[int | Iterable[Hashable]], payoffs: Callable[[Any], Iterable[Any]], *,
                      players: Iterable[Hashable] | None = None, quiet: bool = False, **options: Any) -> Game:
        """Calls payoffs(profile) once for each profile, and never afterwards.

        `actions` has, for each player, a list of labels or a number k, which stands for 0 to k - 1.
        A profile is a tuple of those, and the function returns a number for each player.
        """
        reading = only_of_game(options)
        return opened(_lists.from_function(actions, payoffs, players), reading, quiet)

    @classmethod
    @takes("solve", only_game=True)
    def from_markov(cls, transitions: Any, rewards: Any, *, states: Iterable[Hashable] | None = None,
                    actions: Iterable[Iterable[Hashable]] | None = None, players: Iterable[Hashable] | None = None,
                    quiet: bool = False, **options: Any) -> Game:
        """From pyCRLD's arrays, T[s, a1, ..., aN, s'] and R[i, s, a1, ..., aN, s']. R may lack its last axis."""
        reading = only_of_game(options)
        listed = None if actions is None else [_lists.labels_of(own, "actions") for own in actions]
        source = _markov.from_arrays(transitions, rewards, states, listed, players)
        source.declare(reading, quiet)
        return opened(source, reading, quiet)

    @cached_property
    def _names(self) -> Names:
        return [decoded(lib.rtmx_game_player_name(self._handle, player)) for player in range(self._size)]

    def _moves(self, player: int) -> Names:
        count = lib.rtmx_game_actions(self._handle, player)
        return tuple(decoded(lib.rtmx_game_action_name(self._handle, player, action)) for action in range(count))

    @property
    def players(self) -> list[Hashable]:
        """Their labels as they went in, or their numbers from 0."""
        return list(self._players)

    @cached_property
    def _players(self) -> Sequence[Hashable]:
        return self._source.players(self._names)

    @property
    def actions(self) -> list[list[Hashable]]:
        """The labels of each player's actions, or their numbers from 0."""
        return [list(own) for own in self._actions]

    @cached_property
    def _actions(self) -> list[Sequence[Hashable]]:
        if self._options.get("payoff"):
            choices = [Fraction(str(name)) for name in self._moves(0)]
            return [[int(x) if x.denominator == 1 else x for x in choices]] * self._size
        if self._size > _lists.MOST_PLAYERS:  # then it is no table, and all have the same
            return [self._source.actions(0, None, self._moves(0))] * self._size
        return [self._source.actions(k, name, self._moves(k)) for k, name in enumerate(self._names)]

    @property
    def states(self) -> list[Hashable] | None:
        """The labels of a Markov game's states. Each player's actions are then those of all the states."""
        return list(self._states) or None

    @cached_property
    def _state_names(self) -> Names:
        return [decoded(lib.rtmx_game_state_name(self._handle, k)) for k in range(lib.rtmx_game_states(self._handle))]

    @cached_property
    def _states(self) -> Sequence[Hashable]:
        return self._source.states(self._state_names)

    def payoffs(self, profile: Iterable[Hashable]) -> list[Fraction]:
        """Everyone's payoff. Each action is a label, or else its number from 0."""
        if self._states:
            raise InputError("the rewards of a Markov game differ from state to state; convert writes them all")
        actions = (ctypes.c_uint32 * self._size)(*self._indices(profile))
        values = new_numbers(self._size)
        lib.rtmx_game_payoffs(values, self._handle, actions)
        return [fraction_at(values, player) for player in range(self._size)]

    def _in_order(self, values: Any, what: str) -> list[Any]:
        """A value for each player, from a list or from a dict by label."""
        if isinstance(values, Mapping) or is_a(values, "pandas", "Series"):
            if set(values.keys()) != set(self._players):
                raise InputError(f"{what} needs the keys {brief(self.players)}, not {brief(list(values.keys()))}")
            return [values[player] for player in self._players]
        listed = list(values) if isinstance(values, Iterable) else []
        if len(listed) != self._size:
            raise InputError(f"{what} has {len(listed)} items for {self._size} players; give one each")
        return listed

    def _indices(self, profile: Any) -> list[int]:
        return [self._index(player, action) for player, action in enumerate(self._in_order(profile, "a profile"))]

    def _index(self, player: int, action: Any) -> int:
        labels = self._actions[player]
        if isinstance(action, Hashable) and action in labels:
            return labels.index(action)
        numbered = any(isinstance(label, numbers.Number) for label in labels)
        if isinstance(action, numbers.Integral) and not numbered and 0 <= int(action) < len(labels):
            return int(action)
        raise InputError(f"player {brief(self._players[player])} has no action {brief(action)}; "
                         f"use one of {brief(list(labels))}")

    def _word(self, player: int, action: Any) -> str:
        """An action as --target takes it. A name comes before a number there."""
        if self._options.get("payoff"):  # the choices of a rule have no numbers but their own
            return value_text(action)
        if isinstance(action, str) and action not in self._actions[player] and action.isalpha():
            return action
        index, names = self._index(player, action), self._moves(player)
        number = str(index + 1)
        while number in names:
            number = "0" + number
        return number

    def _question(self, given: Mapping[str, Any]) -> dict[str, Any]:
        """The options, with labels in the library's terms."""
        options = dict(given)
        for keyword in ("target", "status_quo"):
            if is_list(options.get(keyword)):
                profile = self._in_order(options[keyword], keyword)
                options[keyword] = [self._word(player, action) for player, action in enumerate(profile)]
        if is_list(options.get("lawyer")):
            options["lawyer"] = self._in_order(options["lawyer"], "lawyer")
        return options

    def __reduce__(self) -> tuple[Any, ...]:
        return opened, (self._source, self._options, True)

    def __repr__(self) -> str:
        return f"<rtmx.Game of {self._size} players>" if "_handle" in vars(self) else "<rtmx.Game with parameters>"


def only_of_game(options: Mapping[str, Any]) -> dict[str, Any]:
    reading, rest = split("solve", options)
    for keyword in rest:
        raise UnknownOption(f"the option {keyword!r} is no part of a game; give it to solve")
    return reading


def opened(source: Source, options: dict[str, Any], quiet: bool) -> Game:
    game = Game.__new__(Game)
    game._open(source, options, quiet)
    return game


def game_of(game: Any, reading: Mapping[str, Any], quiet: bool) -> Game:
    return game if isinstance(game, Game) and not reading else opened(*source_of(game, reading, quiet), quiet)
