"""Games from pandas frames, as CSV that keeps their labels apart. The library says what the columns mean."""

from __future__ import annotations

import json
import re
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

from ._cells import Cells, in_numpy, is_word, loose, plain, shares_blanks, spells_values
from ._errors import InputError
from ._lists import is_row
from ._names import printable, quoted
from ._numbers import brief, is_a, spell
from ._options import is_list, table
from ._source import File, Names

DIALECT = {"separator": "comma", "decimal": "point", "comments": "no"}
PLAYERS = re.compile(rb'"players": *\[(?:\s*"(?:[^"\\]|\\.)*",?)*')


def with_dialect(given: Mapping[str, Any], header: bool, any_decimal: bool = False) -> dict[str, Any]:
    fixed = {**DIALECT, "header": "yes" if header else "no"}
    if any_decimal:
        del fixed["decimal"]
    for keyword, value in given.items():
        if keyword in fixed and not (isinstance(value, str) and value == fixed[keyword]):
            raise InputError(f"{keyword} has no meaning for a frame; leave it out")
    return {**given, **fixed}


def fold(text: str) -> str:
    """The library takes 1 and 1.0 for one name."""
    return re.sub(r"^(-?[0-9]+)\.0*$", r"\1", text) if "." in text else text


class Labels:
    """What a column, or the header, holds: each value by its text."""

    def __init__(self, heading: str | None, pairs: Any, numeric: bool = False) -> None:
        self.heading, self.numeric = heading, numeric
        self.values: dict[str, Any] = {}
        self.clash: tuple[Any, Any] | None = None
        for text, value in pairs:
            known = self.values.setdefault(fold(text), value) if text else value
            if known is not value and not is_row(value) and known != value:
                self.clash = (known, value)


class Frame(File):
    in_memory = True
    any_decimal = False  # its strings may have decimal commas, and it has no float that could be misread

    def __init__(self, frame: Any) -> None:
        if frame.empty:
            raise InputError("the frame is empty")
        self.columns: list[Labels] = []
        index = [frame.index.get_level_values(k) for k in range(frame.index.nlevels)] if has_index(frame) else []
        matrix = bool(index) and labels_a_matrix(frame)
        frame = aligned(frame) if matrix else frame
        series = index + [frame.iloc[:, k] for k in range(frame.shape[1])]
        strings = [{value for value in values.tolist() if isinstance(value, str)}
                   for values in series if values.dtype.kind == "O"]
        self.cells = Cells(matrix or shares_blanks(strings))
        if matrix:
            self.cells.separate(frame.index)
            self.cells.separate(frame.columns if frame.shape[0] == frame.shape[1] else ())
        self.header = bool(index) or not is_default(frame.columns)
        labels = [level.name for level in index] + list(frame.columns)
        columns = [self.column(values, strings, matrix and values is index[0]) for values in series]
        self.headings = [(self.heading(label, matrix), label) for label in labels]
        for (heading, _), (_, held) in zip(self.headings, columns):
            held.heading = heading
        self.has_twins = has_twins([column for column in self.columns if not column.numeric])
        self.any_decimal = self.cells.has_commas and self.header and not matrix and not any(
            not isinstance(value, str) and "." in text for column in self.columns
            for text, value in column.values.items())
        lines = [",".join(quoted(heading) for heading, _ in self.headings)] if self.header else []
        rows = zip(*(cells for cells, _ in columns))
        super().__init__("frame.csv", "\n".join([*lines, *map(",".join, rows), ""]).encode())

    def heading(self, label: Any, matrix: bool) -> str:
        """As it stands, unless it is a label that cells may have too.

        The levels of a heading such as ("reward", "mean") are joined, as the library joins two header rows.
        """
        if isinstance(label, tuple) and all(isinstance(part, str) for part in label):
            return plain(" ".join(label))
        if isinstance(label, str) and label == printable(label) and not matrix and label not in self.cells.names:
            self.cells.has_numerals = self.cells.has_numerals or not is_word(label)
            return label
        return self.cells.text(label)

    def column(self, series: Any, strings: Sequence[set[str]], of_labels: bool) -> tuple[list[str], Labels]:
        """Its cells, and what they stand for."""
        series = in_numpy(series)
        kind = series.dtype.kind
        narrow = kind == "f" and getattr(series.dtype, "itemsize", 0) != 8  # tolist would change its decimals
        values = list(series.array) if narrow or kind == "O" and series.dtype != object else series.tolist()
        if kind in "iuf":
            texts = list(map(self.cells.text if series.hasnans else spell if narrow else repr, values))
            self.columns.append(Labels(None, dict(zip(texts, values)).items(), numeric=True))
            return texts, self.columns[-1]
        verbatim = not of_labels and spells_values(values, strings)
        texts = list(map(self.cells.verbatim if verbatim else self.cells.text, values))
        held = Labels(None, zip(texts, values))
        self.columns.append(held)
        if all(isinstance(value, (tuple, list)) for value in values):
            self.columns += [Labels(None, ((self.cells.text(x), x) for x in part)) for part in zip(*values)]
        cells = {text: quoted(text) if text else "" for text in set(texts)}
        return [cells[text] for text in texts], held

    def options(self, given: Mapping[str, Any]) -> dict[str, Any]:
        options = {"case": "keep"} if self.has_twins else {}
        for keyword, value in given.items():
            names_columns = keyword in table() and table()[keyword].argument.startswith("COL")
            options[keyword] = self.pick(keyword, value) if names_columns else value
        return with_dialect(options, self.header, self.any_decimal)

    def pick(self, keyword: str, value: Any) -> str:
        """Columns by their labels. A string that is no label is in the command's syntax."""
        for number, (heading, label) in enumerate(self.headings, 1):
            if isinstance(value, Hashable) and label == value:
                return heading if self.header and heading == plain(heading) else f"{number}-{number}"
        if is_list(value):
            return ",".join(self.pick(keyword, item) for item in value)
        if not isinstance(value, str):
            raise InputError(f"{keyword}: the frame has no column {brief(value)}")
        return value

    def upgrade(self, result: bytes) -> bytes:
        """Before version 1.4, a player who was named by a heading had _ for its punctuation."""
        headings = {heading for heading, _ in self.headings}
        for heading in headings:
            if plain(heading) not in headings:
                old, new = (json.dumps(name, ensure_ascii=False).encode() for name in (plain(heading), heading))
                result = PLAYERS.sub(lambda listed: listed[0].replace(old, new), result)
        return result

    def holders(self, names: Names) -> list[Labels]:
        """The columns that hold nothing but these names. Those that may do so by chance come last."""
        wanted = {fold(name) for name in names if name}
        found = [column for column in self.columns if column.values and column.values.keys() <= wanted]
        return sorted(found, key=lambda column: (column.numeric, column.heading == "weight"))

    def restore(self, names: Names, first: Sequence[Labels]) -> list[Hashable]:
        places = [column.values for column in (*first, Labels(None, self.headings))] + [self.cells.labels]

        def label(name: str) -> Any:
            return next((at[fold(name)] for at in places if fold(name) in at), name)

        return [index if name is None else label(name) for index, name in enumerate(names)]

    def players(self, names: Names) -> Sequence[Hashable]:
        headed = {heading for heading, _ in self.headings}.issuperset(names)
        return self.restore(names, [] if headed else self.holders(names))

    def actions(self, player: int, player_name: str | None, names: Names) -> Sequence[Hashable]:
        return self.restore(names, sorted(self.holders(names), key=lambda column: column.heading != player_name))

    def check(self, players: Names, actions: Names) -> None:
        if "NaN" in actions and "NaN" not in self.cells.labels:
            raise InputError("an action is NaN; fill it in, or drop its row")
        ends = self.holders(players)[:2]
        joined = Labels(None, (pair for column in ends for pair in column.values.items()))
        for column in (joined, *ends, *self.holders(actions)):
            if column.clash:
                raise InputError("the labels {!r} and {!r} would be read as one; rename one, or give both one type"
                                 .format(*column.clash))


def has_twins(columns: Sequence[Labels]) -> bool:
    """Whether two labels differ only in letter case, or as 1 and 01 do."""
    names = {text for column in columns for text in column.values}
    return len(set(map(loose, names))) < len(names)


def labels_a_matrix(frame: Any) -> bool:
    """Whether the index names the rows of a matrix or a grid, and is no column of data."""
    index = frame.index
    return bool(index.nlevels == 1 and index.is_unique and (index.name is None or set(index) == set(frame.columns)))


def aligned(frame: Any) -> Any:
    """With its columns in the order of its rows, if they have the same labels."""
    place = {label: k for k, label in enumerate(frame.columns)}
    alike = frame.shape[0] == frame.shape[1] and place.keys() == set(frame.index)
    return frame.iloc[:, [place[label] for label in frame.index]] if alike else frame


def is_default(axis: Any) -> bool:
    return is_a(axis, "pandas", "RangeIndex") and axis.name is None and list(axis) == list(range(len(axis)))


def has_index(frame: Any) -> bool:
    """An unnamed index of integers only numbers the rows, unless it labels a matrix or a grid."""
    index = frame.index
    if index.nlevels > 1 or index.name is not None or index.dtype.kind not in "iu":
        return True
    if not is_default(index) and all(map(is_row, frame.iloc[0])):  # a grid
        return True
    if is_default(frame.columns) and list(index) == list(range(len(index))):
        return False
    return len(index) == len(frame.columns) and set(index) == set(frame.columns)
