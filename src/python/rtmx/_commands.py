"""A function for each command of rtmx(1).

Each takes that command's options as keywords, and quiet=True for no warnings. All but solve return
what the command writes if `format` is given. Otherwise solve and derive return objects, and the rest
their JSON as Python values.
"""

from __future__ import annotations

import contextlib
import ctypes
import json
import os
import re
from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any, Callable

from ._derivation import FORMATS, Derivation, range_text
from ._errors import InputError
from ._files import Files
from ._frames import DIALECT, Frame
from ._game import Game, game_of, is_generator, opened, source_of
from ._graphs import Graph
from ._handle import Handle
from ._keywords import takes
from ._library import lib
from ._numbers import c_string
from ._options import is_list, is_of_game, settings, split, table
from ._policy import needs_file
from ._report import Picture, Report, flat, labelled, report_of, rows
from ._result import Result
from ._source import File, Source, read_file

AS_JSON = {"format": "json"}
OF_FILES = {*DIALECT, "header"}
# A small file of so few players is solved at once, unless another option asks for more work.
QUICK_PLAYERS = 4
QUICK_OPTIONS = {"target", "concept", "margin", "robust", "excess", "threads"}


@takes("solve")
def solve(game: Any = None, *, quiet: bool = False, **options: Any) -> Result:
    """Finds s*, g* and who must pay whom, with a proof.

    `game` is a Game, a path, a nested list, a NumPy array, a pandas DataFrame, a NetworkX graph,
    a NumPy matrix for each of two players (A, B), pyCRLD's arrays (T, R) or its environment, or the
    name of a generator. Without `weight`, a graph's weights are chosen as in a file.
    """
    reading, question = split("solve", options)
    read = game_of(game, reading, quiet)
    quick = read._source.small and read._size <= QUICK_PLAYERS and question.keys() <= QUICK_OPTIONS
    with Files() as files:
        call = files.call(files.question(question, read), quiet, quick and not read._states)
        handle = call.fill(Handle(lib.rtmx_result_free, parent=read._handle), lib.rtmx_solve, read._handle)
    return Result(read, handle, question)


def on_game(command: str, game: Any, quiet: bool, options: Mapping[str, Any],
            arguments: Callable[[Handle], tuple[Any, ...]]) -> tuple[Game, Any]:
    reading, question = split(command, options)
    read = game_of(game, reading, quiet)
    with Files() as files:
        function = getattr(lib, "rtmx_" + command)
        files.source = read._source
        return read, files.write(files.question(question, read), quiet, function, *arguments(read._handle))


def report_on_game(command: str, game: Any, quiet: bool, options: Mapping[str, Any],
                   arguments: Callable[[Handle], tuple[Any, ...]]) -> Any:
    if options.get("format"):
        return on_game(command, game, quiet, options, arguments)[1]
    read, text = on_game(command, game, quiet, {**options, **AS_JSON}, arguments)
    return labelled(rows(text)[0], read)


@takes("classify")
def classify(game: Any = None, *, quiet: bool = False, **options: Any) -> Any:
    """Says whether a game is a dilemma, and why: a Report with dilemma, conditions, optima, equilibria..."""
    return report_on_game("classify", game, quiet, options, lambda handle: (None, handle))


@takes("apply")
def apply(game: Any = None, matrix: Any = None, *, quiet: bool = False, **options: Any) -> Any:
    """The game after transfers: a Report with resolved, deviation, rewards, payoffs...

    `matrix` is a Result, a path, rows, an array, a frame, or a dict by (payer, receiver). Without it
    or `exchange`, the game is solved.
    """
    return report_on_game("apply", game, quiet, {**options, "matrix": matrix},
                          lambda handle: (None, None, handle, None))


@takes("convert")
def convert(game: Any = None, format: str | None = None, *, quiet: bool = False, **options: Any) -> Any:
    """The game as nfg (the default), csv or json, or its linear program as lp. The format npy gives bytes."""
    return on_game("convert", game, quiet, {**options, "format": format}, lambda handle: (handle,))[1]


@takes("plot")
def plot(game: Any = None, *, quiet: bool = False, **options: Any) -> str:
    """The transfers, or with kind="schelling" the diagram, as SVG that a notebook shows."""
    return Picture(on_game("plot", game, quiet, options, lambda handle: (None, handle))[1])


@takes("inspect")
def inspect(source: Any, *, quiet: bool = False, **options: Any) -> Any:
    """Says how a path, a frame or a graph is read, and solves nothing: a Report with columns and readings.

    The readings come best first. Raises InputError if there is none.
    """
    reading, layout = split("inspect", options)
    held, reading = source_of(source, reading, quiet)
    with Files() as files:
        named = isinstance(source, (str, os.PathLike)) and isinstance(held, File) and os.path.isfile(held.name)
        path = os.fsencode(held.name) if named else files.put_game(held, reading)  # the text has commands to paste
        if path is None:
            raise InputError("a generated game is not read; give a path, a frame or a graph")
        text = files.write({**AS_JSON, **held.options(reading), **layout}, quiet, lib.rtmx_inspect, path)
    if "format" in layout:
        return text
    found = Report(json.loads(text))
    return Report(found, columns=list(map(Report, found.columns)), readings=list(map(report_of, found.readings)))


def tabulate(files: Files, options: Mapping[str, Any], quiet: bool, function: Any, *arguments: Any) -> Any:
    text = files.write({**AS_JSON, **options}, quiet, function, *arguments)
    if "format" not in options:
        return rows(text)
    return Picture(text) if options["format"] == "svg" else text


def by_name(question: dict[str, Any]) -> dict[str, Any]:
    """For many games at once. Python numbers actions from 0 and the command from 1, so only names will do."""
    if needs_file(question.get("policy")):
        raise InputError("policy: give a path here")
    if is_list(question.get("target")):
        question = {**question, "target": list(question["target"])}
        if not all(isinstance(action, str) for action in question["target"]):
            raise InputError("target: give the names of the actions here, as in 'DCC' or ['D', 'C', 'C']")
    return question


def question_for(files: Files, source: Source, reading: Mapping[str, Any], question: dict[str, Any],
                 vary: Any = None) -> dict[str, Any]:
    """For a call that reads the game itself. It is read here too, if there are labels to translate or check."""
    generated, has_policy = type(source) is Source, needs_file(question.get("policy"))
    if generated and not (has_policy and "game" in reading):
        return by_name(question)
    doubtful = isinstance(source, Frame) and source.cells.has_numerals
    if not (doubtful or has_policy or is_list(question.get("target")) or is_list(question.get("lawyer"))):
        return question
    return files.question(question, any_game(source, reading, varied_names(question.get("vary") or vary)))


def varied_names(vary: Any) -> list[str]:
    return [name.strip() for name in str(vary).partition("=")[0].split("/")] if vary else []


def first_of(text: str) -> str:
    """Of a list or a range."""
    return re.split(r",|\.\.", text)[0]


def any_game(source: Source, reading: Mapping[str, Any], varied: list[str]) -> Game:
    """One game of a sweep or a derivation. All have the same labels."""
    shaping = {key: value for key, value in reading.items() if key not in table() or table()[key].type != "number"}
    shaping.update((key, first_of(text)) for key, text in settings({key: reading[key] for key in ("size", "discount")
                                                                    if key in reading}))
    if "base" in shaping:
        shaping["base"] = "pd"
    if "base" in shaping or type(source) is Source:
        return opened(source, {**shaping, "set": []}, True)
    values = [first_of(text) for _, text in settings({"set": reading.get("set") or []})]
    if varied == ["discount"]:
        with contextlib.suppress(InputError):  # without states, it is a parameter like any other
            return opened(source, {**shaping, "set": values, "discount": 0}, True)
    if varied != ["margin"] and not isinstance(source, Graph):
        values += [f"{name}=1009/997" for name in varied]
    return opened(source, {**shaping, "set": values}, True)


@takes("sweep")
def sweep(game: Any = None, *, quiet: bool = False, **options: Any) -> Any:
    """Solves at every combination of the options' values, and gives rows for pandas.DataFrame.

    A value may be a list, a range, an array, or text such as "2..5:1/2". A point that fails has the
    status "error". sweep(["cyclical", "tycoon"], n=range(2, 9)) sweeps two generators.
    """
    reading, question = split("sweep", options)
    if isinstance(game, (list, tuple)) and all(isinstance(name, str) for name in game) \
            and is_generator(",".join(game), reading):
        game = ",".join(game)
    source, reading = source_of(game, reading, quiet)
    with Files() as files:
        found = tabulate(files, {**source.options(reading), **question_for(files, source, reading, question)}, quiet,
                         lib.rtmx_sweep, None, None, files.put_game(source, reading))
    return found if "format" in question else [flat(row) for row in found]


def set_free(reading: Mapping[str, Any], options: Mapping[str, Any], vary: Any) -> dict[str, Any]:
    """A Game has a value for each parameter, and for a discount. Those that vary lose it, unless `options` has it."""
    varied = varied_names(vary)
    free = {key: value for key, value in reading.items() if key in options or key != "discount" or key not in varied}
    if reading.get("set") and "set" not in options:
        given = [text for _, text in settings({"set": reading["set"]})]
        free["set"] = [text for text in given if text.partition("=")[0].strip() not in varied]
    return free


@takes("derive")
def derive(game: Any = None, vary: Any = None, *, quiet: bool = False, **options: Any) -> Any:
    """Proves formulas for s* and g* in one parameter, and gives a Derivation.

    `vary` is text such as "c/d=1..inf", or (name, low, high), in which None is no end.
    """
    reading, question = split("derive", {**options, "vary": range_text(vary)})
    source, reading = source_of(game, reading, quiet)
    if isinstance(game, Game):
        reading = set_free(reading, options, question.get("vary"))
    wanted = question.pop("format", None)
    layout = {key: question[key] for key in ("digits",) if key in question}
    handle = Handle(lib.rtmx_derivation_free)
    with Files() as files:
        call = files.call({**source.options(reading), **question_for(files, source, reading, question)}, quiet)
        call.fill(handle, lib.rtmx_derive, files.put_game(source, reading))
        texts = {name: files.write({**layout, "format": name}, quiet, lib.rtmx_derivation_write, handle)
                 for name in ([wanted] if wanted else FORMATS)}
    if wanted:
        return Picture(texts[wanted]) if wanted == "svg" else texts[wanted]
    return Derivation(texts, partial(verify_source, source, reading))


@takes("solve")
def solve_files(paths: Iterable[str | os.PathLike[str]], *, quiet: bool = False, **options: Any) -> Any:
    """Solves many files on all cores, and gives each one's JSON. One that fails has the status "error"."""
    if not is_list(paths):
        raise InputError("solve_files takes a list of paths")
    reading, question = split("solve", options)
    names = [os.fsencode(c_string(os.fsdecode(path))) for path in paths]
    return tabulate(Files(), {**reading, **by_name(question)}, quiet, lib.rtmx_solve_files, None, None,
                    (ctypes.c_char_p * len(names))(*names), len(names))


@takes("formulas")
def formulas(*, quiet: bool = False, **options: Any) -> Any:
    """Checks the paper's closed forms with the solver: a Report with checked, mismatches, rows..."""
    reading, question = split("formulas", options)
    found = tabulate(Files(), {**reading, **question}, quiet, lib.rtmx_formulas, None)
    return found if "format" in question else found[0]


def saved(result: Any) -> File:
    if isinstance(result, (Result, Derivation)):
        return File("result", result.to_json().encode())
    if isinstance(result, Mapping):
        return File("result", json.dumps(result, default=str).encode())
    if isinstance(result, bytes) or isinstance(result, str) and result.lstrip().startswith("{"):
        return File("result", result.encode() if isinstance(result, str) else result)
    if isinstance(result, (str, os.PathLike)):
        return read_file(result)
    raise InputError(f"a {type(result).__name__} is not a result; give a Result, its JSON or a path")


def recorded(result: File) -> dict[str, Any]:
    """How the result says that its game was read. The library judges one that is malformed."""
    try:
        options = {name.replace("-", "_"): value for name, value in json.loads(result.data)["options"].items()}
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        return {}
    return {key: value for key, value in options.items() if key in table() and is_of_game(key) and value is not None}


def varied_in(result: File) -> Any:
    """The option vary of a saved derivation, or None."""
    try:
        return json.loads(result.data)["options"]["vary"]
    except (ValueError, LookupError, TypeError, RecursionError):
        return None


@takes("verify")
def verify(game: Any = None, result: Any = None, *, quiet: bool = False, **options: Any) -> Any:
    """Checks a Result, a Derivation, its JSON or a saved file against a game, without the solver.

    Raises RejectedError if a claim fails, or if it answers another question than the options ask.
    Otherwise a Report says what was checked. A generated game may be None.
    """
    reading, question = split("verify", {**options, "vary": range_text(options.get("vary"))})
    document = saved(result)
    source, reading = source_of(game, reading, quiet)
    if isinstance(game, Game) and varied_in(document):
        reading = set_free(reading, options, varied_in(document))
    if source.in_memory and not isinstance(game, Game) and reading.keys() <= {"weight", "guess"}:
        reading = {**{key: value for key, value in recorded(document).items() if key not in OF_FILES}, **reading}
    with Files() as files:
        question = question_for(files, source, reading or ({} if source.in_memory else recorded(document)), question,
                                varied_in(document))
        return verify_source(source, reading, document, question, quiet)


def verify_source(source: Source, reading: Mapping[str, Any], document: File, question: Mapping[str, Any],
                  quiet: bool) -> Any:
    with Files() as files:
        found = tabulate(files, {**source.options(reading), **question}, quiet,
                         lib.rtmx_verify_files, files.put_game(source, reading),
                         files.put(document.name, source.upgrade(document.data)))
    return found if "format" in question else found[0]
