"""The cells of a frame, as text that the library's reader takes literally."""

from __future__ import annotations

import re
import sys
import unicodedata
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

from ._lists import is_row
from ._names import Namer, printable
from ._numbers import is_a, is_number, is_symbolic, spell, symbolic_text

NUMBER = r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+|/[0-9]+)?"
PAYOFF = rf" *{NUMBER}(?: *(?:±|\+-|\+/-|\\pm) *{NUMBER})? *"
NUMERIC = re.compile(PAYOFF)
SEVERAL = re.compile(rf"\({PAYOFF}(?:[,;]{PAYOFF})+\)|\[{PAYOFF}(?:,{PAYOFF})+\]|{PAYOFF}(?:[,;]{PAYOFF})+")
THOUSANDS = re.compile(r" *[-+]?[0-9]{1,3}(?:,[0-9]{3})+(?:\.[0-9]*)? *")
TERM = r"(?:\( *|[Mm](?:in|ax)\( *|-(?=[\w(]))*[\w.]+[ )]*"
EXPRESSION = re.compile(rf"{TERM}(?:(?:\*\*|[-+*/^,]) *{TERM})*")
MARKED = re.compile(r" *[-+\u2212\u2013]?[0-9]+(?:[.,][0-9]+)* *")
DICTIONARY = re.compile(r"\{(?:.*:.*)?\}")
TELLING_PART = re.compile(r"(?:^|[(\[,]) *(?:[-'\"]|[0-9.]+ *(?:$|[,)\]]))")
HARMLESS = " _.-+/<>&!?@$~^*="


def plain(label: object) -> str:
    """Without whatever could be a quote, a bracket, a comment, a half-width or an ellipsis."""
    text = "".join(letter if letter in HARMLESS or unicodedata.category(letter)[0] in "LNM" else "_"
                   for letter in printable(label))
    return re.sub(r"\+/?-|\.\.+|^[=*$/]", "_", text)


def is_expression(text: str) -> bool:
    """Whether it is one payoff with brackets, which the library must see as it stands."""
    if not EXPRESSION.fullmatch(text) or not re.search(r"[-+*/^]|^[Mm](in|ax)\(", text) or re.search(r"\+-|\.\.", text):
        return False
    calls: list[bool] = []
    for mark in re.findall(r"[Mm](?:in|ax)\(|[(),]", text):
        if mark[-1] == "(":
            calls.append(len(mark) > 1)
        elif not calls or mark == "," and not calls[-1]:
            return False
        elif mark == ")":
            calls.pop()
    return not calls


def loose(name: str) -> str:
    """What the library compares where it forgives spelling: ann is Ann, and 01 is 1."""
    return name.lstrip("0") if name.isdigit() else unicodedata.normalize("NFC", name).casefold()


def in_numpy(series: Any) -> Any:
    """A column whose cells have the type in which they are stored. Arrow would give its float32 as doubles."""
    if hasattr(series.dtype, "pyarrow_dtype") and series.dtype.kind in "fO":
        series = series.array.__arrow_array__().to_pandas()
    if is_a(series.dtype, "pandas", "SparseDtype"):
        series = sys.modules["pandas"].Series(series.array.to_dense())
    if hasattr(series.dtype, "categories") and series.dtype.categories.dtype.kind == "f":
        series = series.astype(series.dtype.categories.dtype)
    return series


def is_missing(value: object) -> bool:
    pandas = sys.modules["pandas"]
    return value is None or value is pandas.NA or value is pandas.NaT or isinstance(value, float) and value != value


def is_blank(value: object) -> bool:
    return is_missing(value) or isinstance(value, str) and not value.strip()


def is_numeral(text: str) -> bool:
    return bool(NUMERIC.fullmatch(text) or MARKED.fullmatch(text))


def spells_values(column: Sequence[Any], strings: Sequence[set[str]]) -> bool:
    """Whether its strings are values as a file has them, such as 1,5 or {'weight': 2}, and not labels.

    Lists such as (C, D) could be either. They are labels if two columns have the same ones. Otherwise they are
    values if one has a number, a minus or a quote, or if no other column has words. `strings` has each column's.
    """
    own = {value for value in column if isinstance(value, str)}
    filled = [text for text in own if text.strip()]
    if all(map(is_numeral, filled)):
        return True
    if strings.count(own) > 1 or not all(map(str.isprintable, filled)):
        return False
    if all(map(DICTIONARY.fullmatch, filled)):
        return True
    return all("," in text for text in filled) and \
        (any(map(TELLING_PART.search, filled)) or sum(any(map(is_word, texts)) for texts in strings) == 1)


def is_word(text: str) -> bool:
    return not (is_blank(text) or is_numeral(text) or SEVERAL.fullmatch(text))


def shares_blanks(columns: Iterable[set[str]]) -> bool:
    """Whether two columns have an empty string and another word in common, as actions or nodes would."""
    seen: set[str] = set()
    for texts in columns:
        if any(map(is_blank, texts)):
            if any(map(is_word, seen & texts)):
                return True
            seen |= texts
    return False


class Cells:
    """Numbers keep their digits. Every other label gets a name of its own, which `labels` turns back."""

    def __init__(self, names_blanks: bool) -> None:
        self.names_blanks = names_blanks  # an empty string is a label, and no empty cell
        self.has_commas = False  # strings such as 1,5
        self.namer = Namer()
        self.names: dict[Any, str] = {}
        self.labels: dict[str, Any] = {}
        self.key_order: dict[Any, int] = {}  # so that every dict has its keys in one order
        self.has_numerals = False  # strings that look like numbers

    def separate(self, labels: Iterable[Any]) -> None:
        """Renames labels of a matrix that differ only in spelling, as no option holds those apart."""
        seen: dict[str, Any] = {}
        for label in sorted(labels, key=lambda label: isinstance(label, str)):
            text = self.text(label)
            if seen.setdefault(loose(text), label) != label and isinstance(label, str):
                self.names[label] = self.namer.new(f"{plain(label)}~{len(seen)}")
                self.labels[self.names[label]] = seen[loose(self.names[label])] = label

    def text(self, value: Any) -> str:
        if isinstance(value, str):
            return self.string(value)
        if is_missing(value):
            return ""
        if is_symbolic(value):
            return self.string(symbolic_text(value))
        if is_number(value):
            return spell(value)
        if is_row(value):
            return "(" + ", ".join(self.text(part) or "NaN" for part in value) + ")"
        if isinstance(value, Mapping):
            keys = sorted(value, key=lambda key: self.key_order.setdefault(key, len(self.key_order)))
            return "{" + ", ".join(f"{self.text(key)}: {self.text(value[key]) or 'NaN'}" for key in keys) + "}"
        return self.name(value)

    def verbatim(self, value: Any) -> str:
        """For a column that spells values."""
        if not isinstance(value, str):
            return self.text(value)
        if not value.strip():
            return ""
        if value not in self.names:
            self.names[value], self.has_numerals = value.strip(), True
            self.has_commas = self.has_commas or "," in value and bool(MARKED.fullmatch(value))
        return self.names[value]

    def string(self, value: str) -> str:
        if value in self.names:
            return self.names[value]
        if not value.strip() and not self.names_blanks:
            return ""
        if NUMERIC.fullmatch(value) or SEVERAL.fullmatch(value) and not THOUSANDS.fullmatch(value):
            self.has_numerals = True
            return value.strip()
        return self.name(value)

    def name(self, label: Any) -> str:
        key = label if isinstance(label, Hashable) else repr(label)
        if key not in self.names:
            text = label if isinstance(label, str) and is_expression(label) else plain(label)
            self.names[key] = self.namer.new(text + "_" if NUMERIC.fullmatch(text) else text)
            self.labels[self.names[key]] = label
        return self.names[key]
