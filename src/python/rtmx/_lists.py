"""Games from nested lists, dicts and functions, as the library's JSON."""

from __future__ import annotations

import itertools
import json
import math
import numbers
from collections.abc import Hashable, Mapping, Sequence
from typing import Any, Callable

from ._errors import InputError
from ._names import distinct_names
from ._numbers import brief, is_a, is_symbolic, number_text
from ._options import is_list
from ._source import File, Names

MOST_PLAYERS = 64
MOST_PAYOFFS = 2 ** 30


def is_row(value: Any) -> bool:
    return isinstance(value, (list, tuple, range)) or is_a(value, "numpy", "ndarray") and value.ndim > 0


def cell(value: Any) -> str:
    text = number_text(value)
    return json.dumps(text) if isinstance(value, str) or "/" in text or is_symbolic(value) else text


def shape_of(value: Any) -> list[int]:
    shape: list[int] = []
    while is_row(value):
        if len(value) == 0 or len(shape) > MOST_PLAYERS:
            raise InputError("a list of payoffs is empty, or is nested too deeply; give payoffs[a1]...[an][player]")
        shape.append(len(value))
        value = value[0]
    if math.prod(shape) > MOST_PAYOFFS:
        raise InputError("the table is past the limit of 2^30 payoffs")
    return shape


def nested_text(value: Any, name: str = "payoffs") -> str:
    shape = shape_of(value)

    def text(item: Any, place: tuple[int, ...]) -> str:
        depth = len(place)
        if depth < len(shape) and is_row(item) and len(item) == shape[depth]:
            return "[" + ",".join([text(part, (*place, k)) for k, part in enumerate(item)]) + "]"
        try:
            if depth < len(shape):
                raise InputError(f"expected a list of {shape[depth]}, like the first at this depth")
            return cell(item)
        except InputError as error:
            raise InputError(f"{name}{''.join(f'[{k}]' for k in place)}: {error}") from None

    return text(value, ())


class Table(File):
    """Payoffs in JSON, and any labels for them."""

    in_memory = True
    players_last = False  # true where that is beyond doubt, so that the library need not say that it assumes so

    def __init__(self, name: str, payoffs: str, players: Any = None, actions: Any = None, title: Any = None) -> None:
        self.player_labels = None if players is None else labels_of(players, "players")
        self.action_labels = None if actions is None else [labels_of(own, "actions") for own in actions]
        self.action_names = [distinct_names(own) for own in self.action_labels or []]
        head = {"title": title and str(title), "players": self.player_labels and distinct_names(self.player_labels),
                "actions": self.action_names}
        keys = "".join(f'"{key}": {json.dumps(value)}, ' for key, value in head.items() if value)
        super().__init__(name, f'{{{keys}"payoffs": {payoffs}}}'.encode())
        self.form = f"a {name}"

    def options(self, given: Mapping[str, Any]) -> dict[str, Any]:
        return {"player_axis": "last", **given} if self.players_last else dict(given)

    def players(self, names: Names) -> Sequence[Hashable]:
        return self.player_labels or super().players(names)

    def actions(self, player: int, player_name: str | None, names: Names) -> Sequence[Hashable]:
        if not self.action_labels:
            return super().actions(player, player_name, names)
        labels: dict[Any, Hashable] = dict(zip(self.action_names[player], self.action_labels[player]))
        return [labels.get(name, name) for name in names]  # the library puts an action named C first


def labels_of(given: Any, what: str) -> list[Hashable]:
    labels = list(given) if is_list(given) else []
    if not labels or not all(isinstance(label, Hashable) for label in labels) or len(set(labels)) < len(labels):
        raise InputError(f"{what} must be a list of different, hashable labels, not {brief(given)}")
    return labels


def from_list(payoffs: Any) -> Table:
    text = nested_text(payoffs)
    table = Table("list", text)
    shape = shape_of(payoffs)
    table.players_last = shape == [2, 2, 2] and all(
        payoffs[a][b][0] == payoffs[b][a][1] for a in (0, 1) for b in (0, 1))
    if len(shape) == 2 and not any(isinstance(item, str) or is_symbolic(item) for row in payoffs for item in row):
        table.data = text.encode()  # alone, a matrix may also be a network
    return table


def from_dict(game: Mapping[Any, Any]) -> Table:
    known = "schema" in game or set(game) <= {"payoffs", "players", "actions", "title"}  # apply's Report is a game
    if game.get("payoffs") is None or not known:
        raise InputError("a dict that is a game has the key 'payoffs', and may have 'players', 'actions' and 'title'")
    return Table("dict", nested_text(game["payoffs"]), game.get("players"), game.get("actions"), game.get("title"))


def choices_of(actions: Any) -> list[Sequence[Hashable]]:
    if not is_list(actions):
        raise InputError("actions must be a list with a number of actions, or a list of them, for each player")
    choices: list[Sequence[Hashable]] = []
    for own in itertools.islice(actions, MOST_PLAYERS + 1):
        counted = isinstance(own, numbers.Integral) and not isinstance(own, bool)
        if counted and not 1 <= own <= MOST_PAYOFFS:
            raise InputError(f"a player cannot have {brief(own)} actions")
        choices.append(range(own) if counted else labels_of(own, "actions"))
    if not 2 <= len(choices) <= MOST_PLAYERS or math.prod(map(len, choices)) * len(choices) > MOST_PAYOFFS:
        raise InputError(f"a table has from 2 to {MOST_PLAYERS} players, and at most 2^30 payoffs")
    return choices


def payoffs_text(returned: Any, profile: tuple[Hashable, ...]) -> str:
    row = list(itertools.islice(returned, len(profile) + 1)) if is_list(returned) else []
    try:
        if len(row) != len(profile) or isinstance(returned, (Mapping, set, frozenset)):
            raise InputError(f"expected a list with a number for each of {len(profile)} players, not {brief(returned)}")
        return "[" + ",".join(map(cell, row)) + "]"
    except InputError as error:
        raise InputError(f"payoffs({profile!r}): {error}") from None


def from_function(actions: Any, payoffs: Callable[[Any], Any], players: Any) -> Table:
    """The function runs here, and not in a callback, so that whatever it raises reaches the caller."""
    choices = choices_of(actions)
    parts = [payoffs_text(payoffs(profile), profile) for profile in itertools.product(*choices)]
    for count in map(len, reversed(choices)):
        parts = ["[" + ",".join(parts[k:k + count]) + "]" for k in range(0, len(parts), count)]
    named = not all(isinstance(own, range) for own in choices)
    table = Table("function", parts[0], players, choices if named else None)
    table.players_last = True
    return table
