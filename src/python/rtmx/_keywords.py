"""The library's options as Python spells them: in signatures, in help and in messages."""

from __future__ import annotations

import inspect
import re
import textwrap
from typing import Any, Callable, TypeVar

from ._options import Option, is_of_game, table

Function = TypeVar("Function", bound=Callable[..., Any])

OWN = {"quiet": "issue no warnings", "weight": "the attribute that holds a graph's weights, or None for no weights"}
TYPES = {"flag": "bool", "count": "int", "number": "Number", "text": "str | Iterable[Any]"}
QUOTED = r"(?<!\w)'[^'\n]*'(?!\w)"
# What is in quotes is the user's own, and is passed over.
FLAG = re.compile(rf"{QUOTED}|(?<![^\s(])(?:--(?P<long>[a-z]+(?:-[a-z]+)*)|-(?P<short>[a-z]))(?![\w-]|\.\w)")
WORD = re.compile(rf" ({QUOTED}|(?!--)[^\s;()]*[^\s;(),.:])")
NUMBER = r"-?[0-9]+(?:\.[0-9]+)?(?:e-?[0-9]+)?"


def is_value(option: Option, word: str, rest: str) -> bool:
    """Whether the word after an option is its value, and not the rest of the sentence."""
    if word in option.words or word.islower() and word in option.argument.split("|") or word[0] == "'":
        return True
    if "=" in option.argument:
        return "=" in word
    if option.argument.startswith("COL") and word not in ("and", "or") and re.match(r"$|[,;.)\n]| --|  ", rest):
        return True
    return "," in word or bool(re.match(NUMBER, word))


def value_of(option: Option, word: str) -> str:
    if option.argument == "NAME=VALUE":
        name, _, value = word.partition("=")
        return f'{{"{name}": {value}}}'
    if word in ("yes", "no"):
        return str(word == "yes")
    return word if option.type in ("number", "count") and re.fullmatch(NUMBER, word) else '"' + word.strip("'") + '"'


def in_python(text: str) -> str:
    """A message of the library's, with player_axis="first" for --player-axis first."""
    done, start = "", 0
    for found in FLAG.finditer(text):
        keyword = (found["long"] or found["short"] or "").replace("-", "_")
        if keyword not in table():
            continue
        option, between = table()[keyword], text[start:found.start()]
        value, start = "True" if option.type == "flag" else "", found.end()
        word = WORD.match(text, start)
        if word and not value and is_value(option, word[1], text[word.end():]):
            value, start = value_of(option, word[1]), word.end()
        done += f"{', ' if done and between == ' ' else between}{keyword}={value}"
    return done + text[start:]


def annotation(command: str, option: Option) -> str:
    if option.type == "choice":
        return ("bool | " if "yes" in option.words else "") + f"Literal{list(option.words)}".replace("'", '"')
    if option.type == "number" and command in ("sweep", "formulas"):
        return "Number | Iterable[Number]"
    return "Any" if option.argument.startswith("COL") else TYPES.get(option.type, "Any")


def described(keyword: str, option: Option) -> str:
    words = f": {', '.join(option.words)}" if option.words else ""
    default = f" (default: {option.default})" if option.default and keyword != "format" else ""
    return option.help + words + default


def takes(command: str, only_game: bool = False) -> Callable[[Function], Function]:
    """Shows a command's options in place of a function's **options, with the question first."""
    def document(function: Function) -> Function:
        signature = inspect.signature(function)
        parameters = [own for own in signature.parameters.values() if own.kind != own.VAR_KEYWORD]
        helps = {}
        for keyword in sorted(table(command), key=is_of_game):
            option = table(command)[keyword]
            if keyword not in signature.parameters and (is_of_game(keyword) or not only_game):
                kind = annotation(command, option)
                parameters.append(inspect.Parameter(keyword, inspect.Parameter.KEYWORD_ONLY, default=None,
                                                    annotation=kind if kind == "Any" else f"{kind} | None"))
                helps[keyword] = described(keyword, option)
        helps.update(OWN)
        if {"game", "source"} & signature.parameters.keys():
            parameters.append(inspect.Parameter("weight", inspect.Parameter.KEYWORD_ONLY, default=...,
                                                annotation="Hashable"))
        else:
            del helps["weight"]
        lines = (textwrap.fill(f"{keyword}: {text}", 100, initial_indent=" " * 4, subsequent_indent=" " * 8)
                 for keyword, text in helps.items())
        function.__doc__ = "\n".join([inspect.cleandoc(function.__doc__ or ""), "", "Keyword Args:", *lines])
        setattr(function, "__signature__", signature.replace(parameters=parameters))
        return function
    return document
