"""Large undirected graphs, each made from a fixed seed, and the peer that finds their kappa."""

import gzip
import time
from fractions import Fraction
from pathlib import Path

import igraph
import numpy as np
from numpy.typing import NDArray

Edges = NDArray[np.int64]  # [edge][end]; the nodes count from 0

EDGES_PER_NODE = 5


def simple(edges: Edges) -> Edges:
    """Drops loops, and edges that have come before in either direction. The rest keep their order."""
    edges = edges[edges[:, 0] != edges[:, 1]]
    keys = edges.min(axis=1) * (edges.max() + 1) + edges.max(axis=1)
    return edges[np.sort(np.unique(keys, return_index=True)[1])]


def grid(count: int) -> Edges:
    """The smallest square grid with this many edges."""
    side = int(np.ceil((1 + np.sqrt(1 + 2 * count)) / 2))
    node = np.arange(side * side).reshape(side, side)
    across = np.c_[node[:, :-1].ravel(), node[:, 1:].ravel()]
    down = np.c_[node[:-1].ravel(), node[1:].ravel()]
    return np.r_[across, down]


def scale_free(count: int, each: int = EDGES_PER_NODE) -> Edges:
    """Barabasi and Albert's model: each new node joins others in proportion to their degrees."""
    rng = np.random.default_rng(count)
    ends = [end for node in range(each) for end in (each, node)]
    while len(ends) < 2 * count:
        node = ends[-2] + 1
        chosen: set[int] = set()
        while len(chosen) < each:
            chosen.add(ends[int(rng.random() * len(ends))])
        ends += [end for other in sorted(chosen) for end in (node, other)]
    return np.array(ends).reshape(-1, 2)


def uniform(count: int) -> Edges:
    """Erdos and Renyi's model."""
    pairs = np.random.default_rng(count).integers(0, count // EDGES_PER_NODE, (2 * count, 2))
    return simple(pairs)[:count]


FAMILIES = {"grid": grid, "scale-free": scale_free, "random": uniform}


def read(path: Path) -> Edges:
    """The simple undirected graph in the first two columns of an edge list, which may be gzipped.
    Spaces or commas part the columns, and # or % starts a comment."""
    text = (gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()).decode()
    rows = (line.replace(",", " ").split() for line in text.splitlines())
    names = [name for row in rows if len(row) >= 2 and row[0][0] not in "#%" for name in row[:2]]
    if not names:
        raise ValueError(f"{path} has no edges")
    in_order = sorted(set(names), key=lambda name: (len(name), name))
    number = {name: k for k, name in enumerate(in_order)}
    return simple(np.array([number[name] for name in names]).reshape(-1, 2))


def write_unweighted(path: Path, edges: Edges) -> None:
    path.write_text("".join(f"{u} {v}\n" for u, v in edges.tolist()))


def flow_kappa(edges: Edges) -> tuple[float, Fraction]:
    """The seconds in igraph's minimum cuts alone, and kappa.

    Without weights, kappa is the greatest ratio, over sets of players, of their total degree to the
    number of their neighbours. Newton's method finds it with one cut for each step.
    """
    n = int(edges.max()) + 1
    source, sink = 2 * n, 2 * n + 1
    arcs = np.r_[edges, edges[:, ::-1]]
    degree, nodes = np.bincount(arcs[:, 0], minlength=n), np.arange(n)
    pipes = np.r_[np.c_[np.full(n, source), nodes], arcs + [0, n], np.c_[nodes + n, np.full(n, sink)]]
    graph = igraph.Graph(2 * n + 2, pipes.tolist(), directed=True)
    chosen, seconds, kappa = degree > 0, 0.0, Fraction(0)
    while chosen.any():
        better = Fraction(int(degree[chosen].sum()), len(np.unique(arcs[chosen[arcs[:, 0]], 1])))
        if better == kappa:
            break
        kappa = better
        supply = degree * float(kappa.denominator)
        capacity = np.r_[supply, supply[arcs[:, 0]] + 1, np.full(n, float(kappa.numerator))].tolist()
        start = time.perf_counter()
        cut = graph.st_mincut(source, sink, capacity)
        seconds += time.perf_counter() - start
        side = np.array(cut.membership)
        chosen = (side[:n] == side[source]) & (degree > 0)
    return seconds, kappa
