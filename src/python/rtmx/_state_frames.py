"""Markov games from pandas frames in sGameSolver's layout.

The names of states recur in headings and inside cells, so all text goes to the library as it stands.
"""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

from ._cells import in_numpy, is_blank
from ._errors import InputError
from ._frames import fold, with_dialect
from ._names import printable, quoted
from ._source import File, Names


def has_states(frame: Any) -> bool:
    headings = [label.strip().lower() for label in (*frame.index.names, *frame.columns) if isinstance(label, str)]
    return "state" in headings and any(heading.startswith(("a_", "u_")) for heading in headings) \
        and any(heading == "to_state" or heading.startswith("phi_") for heading in headings)


def cell_text(value: Any) -> str:
    if isinstance(value, Mapping):
        return ", ".join(f"{printable(state)}: {printable(chance)}" for state, chance in value.items())
    return "" if is_blank(value) else printable(value)


class StateFrame(File):
    in_memory = True

    def __init__(self, frame: Any) -> None:
        frame = frame.reset_index(drop=not any(frame.index.names))
        headings = [printable(label) for label in frame.columns]
        columns = [list(in_numpy(frame.iloc[:, k]).array) for k in range(len(headings))]
        texts = [list(map(cell_text, column)) for column in columns]
        keys = [heading.lower() if heading.lower() == "state" else heading[:1].lower() + heading[1:]
                for heading in headings]
        self.labels = {key: labels_in(own, column) for key, own, column in zip(keys, texts, columns)
                       if key == "state" or key.startswith("a_")}
        lines = [",".join(map(quoted, row)) for row in (headings, *zip(*texts))]
        super().__init__("frame.csv", "\n".join([*lines, ""]).encode())

    def options(self, given: Mapping[str, Any]) -> dict[str, Any]:
        return with_dialect(given, True)

    def restore(self, column: str, names: Names) -> list[Hashable]:
        return [self.labels.get(column, {}).get(fold(name or ""), name) for name in names]

    def actions(self, player: int, player_name: str | None, names: Names) -> Sequence[Hashable]:
        return self.restore(f"a_{player_name}", names)

    def states(self, names: Names) -> Sequence[Hashable]:
        return self.restore("state", names)


def labels_in(texts: Sequence[str], values: Sequence[Any]) -> dict[str, Any]:
    labels: dict[str, Any] = {}
    for text, value in zip(texts, values):
        value = value.item() if hasattr(value, "item") else value
        if text and labels.setdefault(fold(text), value) != value:
            raise InputError(f"the labels {labels[fold(text)]!r} and {value!r} would be read as one; rename one, "
                             "or give both one type")
    return labels
