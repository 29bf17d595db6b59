"""Games from NetworkX graphs, as node-link JSON. The library says which attribute holds the weights."""

from __future__ import annotations

import json
import math
import re
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

from ._errors import InputError
from ._names import Namer, printable
from ._numbers import brief, is_number, is_symbolic, number_text, spell
from ._source import File, Names

# A saved result is checked against the players' names, so this may not change.
UNSAFE = re.compile(r'["\\]|&(?=#?\w+;)|[^\w -~\u0300-\u1fff]')
ENDS = "source,target"
LONGEST_KEY = 80
PLACE = re.compile(r"(?<=^graph):([0-9]+)|(?<=on )line ([0-9]+)")


class Graph(File):
    """Nodes go in by position, so any hashable will do. Each edge has a line of its own, after the first."""

    in_memory = True
    presets: Mapping[str, str] = {"input": "node-link"}

    def __init__(self, graph: Any, given: Mapping[str, Any]) -> None:
        self.nodes = list(graph)
        self.directed, self.multiple = graph.is_directed(), graph.is_multigraph()
        self.whole, self.weight = "weight" not in given, given.get("weight", "weight")
        edges = list(iter(graph.edges(data=True)))  # the view itself would be counted first
        if all(u == v for u, v, _ in edges):
            raise InputError("there is no edge between two players; give at least one")
        found = {name: None for _, _, data in edges for name in data}
        self.keys = keys_for(name for name in found if self.whole or name == self.weight)
        members = [""] * len(edges)
        for name, key in self.keys.items():
            value, start = weight_json if name == self.weight else value_json, f",{json.dumps(key)}:"
            members = [f"{text}{start}{value(data[name], u, v)}" if name in data else text
                       for text, (u, v, data) in zip(members, edges)]
        place = {node: index for index, node in enumerate(self.nodes)}
        self.write((place[u], place[v], text) for text, (u, v, _) in zip(members, edges))

    def write(self, links: Iterable[tuple[int, int, str]]) -> None:
        namer = Namer()
        nodes = ",".join([f'{{"label":"{namer.new(UNSAFE.sub("_", printable(node)))}"}}' for node in self.nodes])
        lines = ",\n".join([f'{{"source":{u},"target":{v}{members}}}' for u, v, members in links])
        kind = f'"directed":{json.dumps(self.directed)},"multigraph":{json.dumps(self.multiple)}'
        super().__init__("graph", f'{{{kind},"nodes":[{nodes}],"links":[\n{lines}]}}\n'.encode())

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A pickle from before version 1.4 has a list of the ends of the edges, and one of their weights."""
        ends, weights = state.pop("ends", None), state.pop("weights", None)
        vars(self).update(state)
        if ends is not None:
            self.presets = {**self.presets, "repeats": "sum" if self.multiple else "once"}
            self.whole, self.keys = False, {self.weight: "weight"} if weights else {}
            members = [f',"weight":{json.dumps(text)}' for text in weights] if weights else [""] * len(ends)
            self.write(zip(ends[::2], ends[1::2], members))

    def options(self, given: Mapping[str, Any]) -> dict[str, Any]:
        options = {**self.presets, **given}
        if "weight" in options:
            options["edges"] = self.columns(options.pop("weight"))
        if options.get("directed") not in (None, False, "no") and not self.directed:
            raise InputError("the edges of this graph have no direction; give a DiGraph")
        return options

    def columns(self, weight: Hashable) -> str:
        """The option edges, for the keyword weight."""
        if not self.whole and weight != self.weight:
            raise InputError("a Game keeps the weights that it was made with; make another from the graph")
        if weight is not None and weight in self.keys:
            return f"{ENDS},{self.keys[weight]}"
        if weight in (None, "weight"):
            return ENDS
        raise InputError(f"no edge has the attribute {brief(weight)}; name another, or give weight=None")

    def players(self, names: Names) -> Sequence[Hashable]:
        return self.nodes

    def reword(self, text: str) -> str:
        return PLACE.sub(lambda place: self.edge_on(int(place[1] or place[2]), ": " if place[1] else ""), text)

    def edge_on(self, line: int, lead: str) -> str:
        lines = self.data.split(b"\n", line)
        ends = re.match(rb'{"source":([0-9]+),"target":([0-9]+)', b"".join(lines[line - 1:line]))
        return lead + edge_name(self.nodes[int(ends[1])], self.nodes[int(ends[2])]) if ends else ""


def edge_name(u: Hashable, v: Hashable) -> str:
    return f"the edge ({brief(u)}, {brief(v)})"


def keys_for(names: Iterable[Hashable]) -> dict[Hashable, str]:
    """A key for each attribute that the option edges can name, and that differs from the rest in more than case."""
    namer, keys = Namer(), {}
    for key in ENDS.split(","):
        namer.new(key)
    for name in sorted(names, key=lambda name: name != "weight"):
        text = printable(name).replace(",", "_").encode()[:LONGEST_KEY].decode(errors="ignore").strip()
        text = text if text[0].isalpha() else "_" + text
        keys[name] = text + namer.new(text.lower())[len(text.lower()):]
    return keys


def weight_json(value: Any, u: Hashable, v: Hashable) -> str:
    """For an attribute that is known to hold the weights."""
    try:
        text = number_text(value)
    except InputError as error:
        raise InputError(f"the weight of {edge_name(u, v)}: {error}") from None
    return text if type(value) in (int, float) else json.dumps(printable(text))


def value_json(value: Any, u: Hashable, v: Hashable) -> str:
    """For any other. Of what is neither a number nor text, the library needs to know only that."""
    if type(value) is float and math.isfinite(value):
        return repr(value)
    if isinstance(value, str):
        return json.dumps(printable(value) if value.strip() else "")
    if is_number(value) or is_symbolic(value):
        return json.dumps(spell(value))
    return "null" if value is None else "[]"
