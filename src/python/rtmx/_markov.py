"""Markov games from dicts, arrays and environments, as the library's JSON."""

from __future__ import annotations

import importlib
import json
import re
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

from ._errors import InputError
from ._lists import MOST_PLAYERS, cell, is_row, labels_of
from ._names import distinct_names
from ._numbers import brief
from ._source import File, Names

KEYS = ("rewards", "transitions", "discount", "states", "players", "actions", "title")
SWAP = "for sGameSolver's u[s, i, a1, ..., aN], give u.swapaxes(0, 1)"


class Naming:
    """Labels, and the names that the library has for them."""

    def __init__(self, labels: Sequence[Hashable]) -> None:
        self.names = dict(zip(labels, distinct_names(labels)))
        self.labels: dict[Any, Hashable] = {name: label for label, name in self.names.items()}


def labels_or_numbers(given: Any, what: str, count: int) -> list[Hashable]:
    labels = labels_of(range(count) if given is None else given, what)
    if len(labels) != count:
        raise InputError(f"{what} has {len(labels)} labels for {count} {what}; give one each")
    return labels


def first_at(value: Any) -> list[Any]:
    """The list, its first item, that one's first, and so on while they are lists."""
    found: list[Any] = []
    while is_row(value) and len(value) > 0 and len(found) < MOST_PLAYERS + 3:
        found.append(value)
        value = value[0]
    return found


def menus_of(game: Mapping[str, Any], players: int) -> list[list[list[Hashable]]]:
    """The labels of each player's actions in each state."""
    actions = game.get("actions")
    if actions is None:
        return [[list(range(len(own))) for own in first_at(stage)[:players]] for stage in game["rewards"]]
    found = first_at(actions)
    by_state = len(found) > 2 and not isinstance(found[2], Hashable)
    if not all(map(is_row, actions if by_state else [actions])):
        raise InputError(f"actions must have a list for each player, not {brief(actions)}")
    menus = [[labels_of(own, "actions") for own in stage] for stage in (actions if by_state else [actions])]
    return menus if by_state else menus * len(game["rewards"])


class Markov(File):
    """Each list of plays, and each play, has a line of its own, by which messages are traced to it."""

    in_memory = True

    def __init__(self, name: str, game: Mapping[str, Any]) -> None:
        self.size = len(first_at(game["rewards"])) - 2
        if self.size < 1:
            raise InputError("a Markov game needs rewards[state][a1]...[an][player]")
        states = labels_or_numbers(game.get("states"), "states", len(game["rewards"]))
        players = labels_or_numbers(game.get("players"), "players", self.size)
        self.menus = menus_of(game, self.size)
        if len(self.menus) != len(states):
            raise InputError(f"actions has {len(self.menus)} items for {len(states)} states; give one each")
        if any(len(stage) != self.size for stage in self.menus):
            raise InputError(f"the first state has {self.size} players; give each of them actions in every state")
        self.state_labels, self.player_labels = states, players
        self.state_naming = Naming(states)
        self.namings = [Naming(list({action: 0 for stage in self.menus for action in stage[player]}))
                        for player in range(self.size)]
        self.places: list[tuple[Any, ...]] = []
        head = {"title": game.get("title") and str(game["title"]), "states": list(self.state_naming.labels),
                "players": game.get("players") is not None and distinct_names(players),
                "actions": [[[naming.names[action] for action in own] for naming, own in zip(self.namings, stage)]
                            for stage in self.menus]}
        parts = [f'"{key}": {json.dumps(value)}' for key, value in head.items() if value]
        parts += [f'"{key}": {self.text(game[key], (key,))}' for key in ("discount", "rewards", "transitions")
                  if game.get(key) is not None]
        super().__init__(name, ("{" + ", ".join(parts) + "}").encode())
        self.form = "a dict" if name == "dict" else name

    def options(self, given: Mapping[str, Any]) -> dict[str, Any]:
        """That the arrays have their players first is no news to the library."""
        return {key: value for key, value in given.items()
                if not (self.name == "arrays" and key == "player_axis" and value == "first")}

    def text(self, item: Any, place: tuple[Any, ...]) -> str:
        start = ""
        if len(place) <= self.size + 2:
            self.places.append(place)
            start = "\n"
        if is_row(item) and len(place) <= self.size + 2:
            return start + "[" + ",".join([self.text(part, (*place, k)) for k, part in enumerate(item)]) + "]"
        try:
            if isinstance(item, Mapping):
                return start + "{" + ",".join([f"{self.key(to)}:{cell(value)}" for to, value in item.items()]) + "}"
            return start + cell(item)
        except InputError as error:
            raise InputError(f"{self.describe(place)}: {error}") from None

    def key(self, state: Hashable) -> str:
        if state not in self.state_naming.names:
            raise InputError(f"there is no state {brief(state)}; use one of {brief(self.state_labels)}")
        return json.dumps(self.state_naming.names[state])

    def describe(self, place: tuple[Any, ...]) -> str:
        key, *indices = place
        if key == "discount" or not indices or indices[0] >= len(self.state_labels):
            return f"the {key}"
        profile = [own[k] if k < len(own) else k for own, k in zip(self.menus[indices[0]], indices[1:])]
        return f"the {key} of state {brief(self.state_labels[indices[0]])}" + (f" at {profile!r}" if profile else "")

    def reword(self, text: str) -> str:
        def traced(line: str) -> str:
            return self.describe(self.places[int(line) - 2]) if 2 <= int(line) < len(self.places) + 2 else self.name

        text = re.sub(rf"^{self.name}:(\d+):", lambda found: traced(found[1]) + ":", text)
        return re.sub(r"\bon line (\d+)", lambda found: "in " + traced(found[1]), text)

    def players(self, names: Names) -> Sequence[Hashable]:
        return self.player_labels

    def actions(self, player: int, player_name: str | None, names: Names) -> Sequence[Hashable]:
        return self.unmerged(self.namings[player], names)

    def states(self, names: Names) -> Sequence[Hashable]:
        return self.unmerged(self.state_naming, names)

    def unmerged(self, naming: Naming, names: Names) -> list[Hashable]:
        if set(names) != naming.labels.keys():
            lost = [label for name, label in naming.labels.items() if name not in names]
            raise InputError(f"the label {brief(lost[0])} would be read as another; rename it")
        return [naming.labels[name] for name in names]


def from_dict(game: Mapping[Any, Any]) -> Markov:
    known = "schema" in game or set(game) <= set(KEYS)  # apply's Report is a game
    if game.get("rewards") is None or not known:
        raise InputError("a dict that is a Markov game has the keys 'rewards' and 'transitions', and may have "
                         + ", ".join(map(repr, KEYS[2:])))
    return Markov("dict", game)


def is_pair(game: Any) -> bool:
    """Whether it is (T, R). No payoff table is two arrays of such shapes."""
    if not isinstance(game, (tuple, list)) or len(game) != 2 or any(getattr(part, "ndim", 0) < 3 for part in game):
        return False
    first, second = (tuple(part.shape) for part in game)
    return first != second or len(first) > 3 and set(first) == {len(first) - 2}


def array_of(given: Any, what: str) -> Any:
    numpy = importlib.import_module("numpy")
    if hasattr(given, "mask") and numpy.ma.is_masked(given):
        raise InputError(f"the {what} have masked entries; fill them in")
    array = numpy.asarray(given) if hasattr(given, "shape") else numpy.array(given, dtype=object)
    return array.astype(int) if array.dtype.kind == "b" else array


def from_arrays(transitions: Any, rewards: Any, states: Any = None, actions: Any = None, players: Any = None) -> Markov:
    """A reward that depends on the next state is left for the library to average, exactly."""
    chances, earned = array_of(transitions, "transitions"), array_of(rewards, "rewards")
    size, shape = chances.ndim - 2, chances.shape
    if size < 1 or 0 in shape or shape[0] != shape[-1] or earned.shape not in ((size, *shape), (size, *shape[:-1])):
        raise InputError(f"the shapes {shape} and {earned.shape} do not fit; give T[s, a1, ..., aN, s'], and then "
                         f"R[i, s, a1, ..., aN, s'] or R[i, s, a1, ..., aN]; {SWAP}")
    labels = labels_or_numbers(states, "states", shape[0])

    def plays(place: tuple[int, ...], of_rewards: bool) -> Any:
        if len(place) <= size:
            return [plays((*place, k), of_rewards) for k in range(shape[len(place)])]
        following = (chances[place] != 0).nonzero()[0]

        def by_state(row: Any) -> Any:
            return {labels[to]: row[to] for to in following} if is_row(row) else row

        return [by_state(own[place]) for own in earned] if of_rewards else by_state(chances[place])

    game = Markov("arrays", {"rewards": plays((), True), "transitions": plays((), False), "states": labels,
                             "actions": actions, "players": players})
    if earned.shape == (size, size, *shape[1:-1]) and (earned != earned.swapaxes(0, 1)).any():
        game.doubt = ("there are as many states as players, and the rewards are taken to be R[i, s, a1, ..., aN], as "
                      f'player_axis="first" says; {SWAP}')
    return game


def is_environment(game: Any) -> bool:
    return all(getattr(getattr(game, name, None), "ndim", 0) >= 3 for name in "TR")


def from_environment(environment: Any) -> Markov:
    """pyCRLD's. Its final states and its observations would make another game than T and R alone."""
    advice = "give (env.T, env.R) for the game in which"
    if array_of(getattr(environment, "F", 0), "final states").any():
        raise InputError(f"this environment has final states; {advice} play goes on from them, with T set to 0 "
                         "wherever it is to end")
    if hasattr(environment, "O") and ((array_of(environment.O, "observations") != 0).sum(axis=1) > 1).any():
        raise InputError(f"in this environment an observation does not show the state; {advice} it does")
    states = getattr(environment, "Sset", None)
    if isinstance(states, tuple) and len(states) == 2 and isinstance(states[0], list) \
            and states[0] == list(range(len(environment.T))):  # their numbers, and then their names
        states = states[1]
    return from_arrays(environment.T, environment.R, states, getattr(environment, "Aset", None))
