"""The keywords that help() and an editor show, and their spelling in messages.

Run as a program, this writes src/python/rtmx/__init__.pyi.
"""

import inspect
import textwrap
from pathlib import Path

import pytest
import rtmx
from rtmx._keywords import in_python

COMMANDS = "apply classify convert derive formulas inspect plot solve solve_files sweep verify".split()
HEAD = '''"""The keywords of each function, for editors. test/python/test_keywords.py writes this file."""

import os
from collections.abc import Hashable, Iterable
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal, Union

'''


def stub():
    source = Path(rtmx.__file__).read_text()
    imports = [line for line in source.splitlines(True)
               if line.startswith("from .") and "_commands" not in line and "_library" not in line]
    text = HEAD + "".join(imports) + "\n" + source[source.index("__all__"):]
    text += "__version__: str\nNumber = Union[float, Fraction, Decimal, str]\n"
    for name in COMMANDS:
        function = getattr(rtmx, name)
        signature = inspect.signature(function)
        parts = [f"{own.name}: {own.annotation}" + ("" if own.default is own.empty else " = ...")
                 for own in signature.parameters.values()]
        parts.insert(list(signature.parameters).index("quiet"), "*")
        lines = [""]
        for part in parts:
            if len(lines[-1]) + len(part) > 110:
                lines.append("")
            lines[-1] += f" {part},"
        body = "\n".join(textwrap.fill(line.strip(), 120, initial_indent=" " * 4, subsequent_indent=" " * 8,
                                       break_on_hyphens=False) for line in lines)
        summary = function.__doc__.splitlines()[0]
        text += f'\n\ndef {name}(\n{body}\n) -> {signature.return_annotation}:\n    """{summary}"""\n'
    return text


def test_the_stub_is_current():
    assert Path(rtmx.__file__).with_suffix(".pyi").read_text() == stub()


@pytest.mark.parametrize("name", COMMANDS)
def test_a_function_shows_its_options(name):
    function, options = getattr(rtmx, name), rtmx.options(name.replace("_files", ""))
    parameters = inspect.signature(function).parameters
    assert options.keys() <= parameters.keys() and "options" not in parameters
    for keyword, own in parameters.items():
        if own.kind == own.KEYWORD_ONLY:
            assert f"\n    {keyword}: " in function.__doc__ and own.annotation is not own.empty
            assert keyword in ("quiet", "weight") or options[keyword].help in " ".join(function.__doc__.split())


def test_the_defaults_that_are_shown_are_the_defaults(dilemma):
    bound = inspect.signature(rtmx.solve).bind(dilemma)
    bound.apply_defaults()
    assert rtmx.solve(*bound.args, **bound.kwargs).to_json() == rtmx.solve(dilemma).to_json()


def test_a_game_shows_only_the_options_of_a_game():
    for maker in rtmx.Game, rtmx.Game.from_function, rtmx.Game.from_markov:
        parameters = inspect.signature(maker).parameters
        assert "tolerance" in parameters and "margin" not in parameters


@pytest.mark.parametrize("command, python", [
    ("add --player-axis first", 'add player_axis="first"'),
    ("--guess no forbids it", "guess=False forbids it"),
    ("with --symmetric, or --snap 1e-3.", "with symmetric=True, or snap=1e-3."),
    ("such as --margin 5%, or --confidence none", 'such as margin="5%", or confidence="none"'),
    ("name them with --actions and --payoffs", "name them with actions= and payoffs="),
    ("add --episode round --player seat; or", 'add episode="round", player="seat"; or'),
    ("--edges source,target,tie takes it", 'edges="source,target,tie" takes it'),
    ("add --set b=VALUE", 'add set={"b": VALUE}'),
    ("as in --payoff '20 - x' --choices 0..20; add", 'as in payoff="20 - x", choices="0..20"; add'),
    ("--game cyclical -n 5", 'game="cyclical", n=5'),
    ("the player's action '--costs' in a--costs.csv, or --other", None),
])
def test_spelling(command, python):
    assert in_python(command) == (python or command)


def test_a_note_and_its_assumption_have_pythons_spelling():
    with pytest.warns(rtmx.Note, match='player_axis="first"'):
        result = rtmx.solve([[[3, 2], [0, 4]], [[5, 0], [1, 1]]])
    assert 'player_axis="first"' in result.assumed[0]


def test_a_game_is_read_as_what_it_was(dilemma):
    game = rtmx.Game.from_function([2, 2], lambda profile: dilemma[profile[0]][profile[1]])
    result = rtmx.solve(game)
    assert result.reading.startswith("a function") and rtmx.classify(game).reading.startswith("a function")
    assert not any("JSON" in result.report(style) for style in ("text", "json", "latex", "dot"))
    assert rtmx.verify(game, result).verified and rtmx.solve(dilemma).reading.startswith("a list")


if __name__ == "__main__":
    Path(rtmx.__file__).with_suffix(".pyi").write_text(stub())
