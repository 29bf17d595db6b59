"""The library's JSON, with Fractions for its exact numbers and labels for its names."""

from __future__ import annotations

import html
import json
import re
from collections.abc import Hashable
from typing import Any, Dict

from ._game import Game
from ._keywords import in_python
from ._numbers import parse_fraction

EXACT = re.compile(r"-?[0-9]+(?:/[0-9]+)?")
# Keys whose strings are words, whatever they look like.
WORDS = {"players", "actions", "target", "profile", "optima", "equilibria", "dominant", "worse_off", "status_quo",
         "status-quo", "title", "file", "reading", "reason", "error", "states", "policy", "edges", "episode", "player",
         "assumed", "read_with"}


class Report(Dict[str, Any]):
    """What a command writes as JSON, which rtmx(5) describes. Its keys are attributes too."""

    def __getattr__(self, key: str) -> Any:
        if key not in self:
            raise AttributeError(f"this report has no {key!r}")
        return self[key]


class Picture(str):
    """SVG, which a notebook shows."""

    def _repr_svg_(self) -> str:
        return str(self)


def exact(value: Any, words: Any = WORDS) -> Any:
    if isinstance(value, str):
        return parse_fraction(value) if EXACT.fullmatch(value) else value
    if isinstance(value, list):
        return [exact(item, words) for item in value]
    if isinstance(value, dict):
        return {key: item if key in words else exact(item, words) for key, item in value.items()}
    return value


def report_of(said: dict[str, Any]) -> Report:
    """With its sentences in Python's spelling."""
    report = Report(said)
    report.update({key: in_python(said[key]) for key in ("reading", "error") if isinstance(said.get(key), str)})
    if isinstance(said.get("assumed"), list):
        report["assumed"] = list(map(in_python, said["assumed"]))
    return report


def rows(text: str) -> list[Report]:
    return [report_of(exact(json.loads(line))) for line in text.split("\n") if line]


def flat(row: Report) -> Report:
    """The ends of a box and of a range become columns, such as worst_g_star and range_g_star_low."""
    ends = {f"{end}_{key}": value for end in ("worst", "best") for key, value in (row.pop(end, None) or {}).items()}
    if isinstance(row.get("range"), dict):  # and not a parameter of that name
        ends.update({f"range_{key}_{end}": value for key, pair in row.pop("range").items()
                     for end, value in zip(("low", "high"), pair)})
    return Report({**row, **ends})


def label(game: Game, player: int, name: str) -> Hashable:
    names = game._moves(player)
    return game._actions[player][names.index(name) if name in names else int(name) - 1]


def profile_of(game: Game, names: list[str] | None) -> list[Hashable] | None:
    return [label(game, player, name) for player, name in enumerate(names)] if names else None


def labelled(report: Report, game: Game) -> Report:
    """Puts the user's labels wherever the report has a name, or the number of a player or an action."""
    report.update(players=game.players, target=profile_of(game, report["target"]))
    if "assumed" in report:
        report["assumed"] = game._source.assumed(game._options) + report.assumed
    if game._states:
        return labelled_states(report, game)
    for key in ("optima", "equilibria"):
        if report.get(key):
            report[key] = [profile_of(game, names) for names in report[key]]
    if report.get("dominant"):
        report["dominant"] = [own and [label(game, k, name) for name in own] for k, own in enumerate(report.dominant)]
    if report.get("actions"):
        report["actions"] = game.actions
    for condition in (report.get("conditions") or {}).values():
        if condition:
            condition["player"] = condition["player"] and game._players[condition["player"] - 1]
            condition["profile"] = profile_of(game, condition["profile"])
    if report.get("deviation"):
        label_deviation(report["deviation"], game)
    return report


def labelled_states(report: Report, game: Game) -> Report:
    """That of apply, for a Markov game. It stays a game, so its lists are by state, and become no dicts."""
    states = dict(zip(game._state_names, game._states))
    by_state = isinstance(report.actions[0][0], list)
    menus = [[[label(game, player, name) for name in own] for player, own in enumerate(stage)]
             for stage in (report.actions if by_state else [report.actions])]

    def chances(item: Any) -> Any:
        return list(map(chances, item)) if isinstance(item, list) else {states[to]: exact(p) for to, p in item.items()}

    def choice(state: int, player: int, place: int) -> list[Hashable]:
        offered = menus[state - 1 if by_state else 0][player - 1]
        return [game._states[state - 1], game._players[player - 1], offered[place - 1]]

    report.update(states=game.states, policy=[profile_of(game, names) for names in report.policy],
                  actions=menus if by_state else menus[0], transitions=chances(report.transitions))
    if report.deviation:
        keys = ("state", "player", "action")
        report.deviation.update(zip(keys, choice(*(report.deviation[key] for key in keys))),
                                others=[choice(*other) for other in report.deviation["others"]])
    return report


def label_deviation(deviation: dict[str, Any], game: Game) -> None:
    def pair(player: int, action: int, *count: int) -> list[Any]:
        return [game._players[player - 1], game._actions[player - 1][action - 1], *count]

    deviation["player"], deviation["action"] = pair(deviation["player"], deviation["action"])
    deviation["others"] = [pair(*other) for other in deviation["others"]]


def page(text: str, picture: str | None) -> str:
    """HTML for a notebook. The library has escaped the picture's text, and the classes keep MathJax out."""
    return ('<div class="tex2jax_ignore mathjax_ignore" style="display: flex; flex-wrap: wrap; gap: 1em 2em; '
            f'align-items: flex-start"><pre>{html.escape(text)}</pre>{picture or ""}</div>')
