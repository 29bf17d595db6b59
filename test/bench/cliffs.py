"""Inputs on which exact arithmetic is most at risk of losing to floating point, and HiGHS as their peer."""

import itertools
import json
import time
from collections.abc import Callable
from pathlib import Path

import graphs
import numpy as np
import peers
from numpy.typing import NDArray
from scipy import sparse
from scipy.optimize import linprog

Floats = NDArray[np.float64]
Random = np.random.Generator


def ring(nodes: int, reach: int) -> graphs.Edges:
    starts = np.repeat(np.arange(nodes), reach)
    return np.c_[starts, (starts + np.tile(np.arange(1, reach + 1), nodes)) % nodes]


def small_world(count: int, random: Random) -> graphs.Edges:
    """Watts and Strogatz's model, with a tenth of the edges moved."""
    edges = ring(count // 3, 3)
    moved = random.random(len(edges)) < 0.1
    edges[moved, 1] = random.integers(0, count // 3, moved.sum())
    return graphs.simple(edges)


SHAPES: dict[str, Callable[[int, Random], graphs.Edges]] = {
    "ring": lambda count, random: ring(count // 2, 2), "small world": small_world,
    "grid": lambda count, random: graphs.grid(count), "scale-free": lambda count, random: graphs.scale_free(count, 3)}
WEIGHTS: dict[str, Callable[[int, Random], NDArray[np.generic]]] = {
    "1 to 9": lambda count, random: random.integers(1, 10, count),
    "uniform": lambda count, random: random.random(count),
    "lognormal": lambda count, random: random.lognormal(0, 2, count)}


def write_network(path: Path, shape: str, weights: str, count: int, seed: int) -> None:
    random = np.random.default_rng(seed)
    edges = SHAPES[shape](count, random)
    rows = zip(edges.tolist(), WEIGHTS[weights](len(edges), random).tolist())
    path.write_text("source target weight\n" + "".join(f"{u} {v} {weight!r}\n" for (u, v), weight in rows))


def network_program(path: Path, patience: float) -> tuple[float, float | None]:
    """The quicker of HiGHS's two methods, for the base pd. The level is None if both ran out of patience."""
    table = np.loadtxt(path, skiprows=1)
    payer, paid = np.r_[table[:, :2], table[:, 1::-1]].astype(int).T
    weight, n, arcs = np.tile(table[:, 2], 2), int(table[:, :2].max()) + 1, np.arange(2 * len(table))
    entries = np.r_[np.ones(len(arcs)), -3 * weight / np.bincount(paid, weight)[paid], np.ones(2 * n)]
    places = np.r_[payer, n + paid, np.arange(2 * n)], np.r_[arcs, arcs, np.full(2 * n, len(arcs))]
    rows, limits = sparse.csr_matrix((entries, places)), np.repeat([1.0, 0.0], n)
    level = None
    for method in ("highs-ipm", "highs-ds"):
        start = time.perf_counter()
        found = linprog(np.r_[np.zeros(len(arcs)), -1], rows, limits, method=method, options={"time_limit": patience})
        if found.success:
            patience, level = min(patience, time.perf_counter() - start), float(-found.fun)
    return patience, level


def write_game(path: Path, rewards: Floats, chances: Floats) -> None:
    """Both arrays are by state and then by each player's action. The discount is 0.99."""
    names = [f"s{state}" for state in range(len(rewards))]

    def listed(part: Floats) -> object:
        return [listed(each) for each in part] if part.ndim > 1 else {names[k]: part[k] for k in part.nonzero()[0]}

    path.write_text(json.dumps({"discount": 0.99, "states": names, "rewards": rewards.tolist(),
                                "transitions": listed(chances)}))


def write_random_game(path: Path, states: int, successors: int, seed: int) -> None:
    random = np.random.default_rng(seed)
    chances = np.zeros((4 * states, states))
    for row in chances:
        row[random.permutation(states)[:successors]] = random.dirichlet(np.ones(successors))
    rewards = np.reshape([3, 3, 0, 4, 4, 0, 1, 1], (2, 2, 2)) + random.uniform(0, 0.5, (states, 2, 2, 2))
    write_game(path, rewards, chances.reshape(states, 2, 2, states))


def write_fishery(path: Path, states: int, seed: int) -> None:
    """Three players fish a stock that moves by one level at a time. Someone receives nothing, so policies tie."""
    greedy = np.array(list(itertools.product((0, 1), repeat=3)))
    stock = np.arange(1, states + 1)[:, None] / states
    rewards = np.sqrt(seed * stock)[:, :, None] * [1, 1.1, 1.2] * (1 + 0.3 * greedy)
    fall, rise = 0.1 + stock * greedy.mean(axis=1) / 2, 0.3 - 0.27 * stock ** 2 + np.zeros(8)
    chances = np.zeros((states, 8, states))
    for state, (step, chance) in itertools.product(range(states), ((-1, fall), (0, 1 - fall - rise), (1, rise))):
        chances[state, :, min(max(state + step, 0), states - 1)] += chance[state]
    write_game(path, rewards.reshape(states, 2, 2, 2, 3), chances.reshape(states, 2, 2, 2, states))


def markov_program(path: Path, nash: bool) -> peers.Timing:
    """Reads the file, finds the policy and every deviation with dense solves, and then g* by rows."""
    start = time.perf_counter()
    game = json.loads(path.read_text())
    states, players = len(game["states"]), np.ndim(game["rewards"]) - 2
    rewards = np.reshape(game["rewards"], (states, -1, players))
    ahead = np.zeros((states << players, states))
    for play, chances in enumerate(np.ravel(game["transitions"])):
        ahead[play, [int(name[1:]) for name in chances]] = list(chances.values())
    ahead = game["discount"] * ahead.reshape(states, -1, states)
    each = np.arange(states)

    def evaluate(plays: NDArray[np.int64]) -> Floats:
        return np.linalg.solve(np.identity(states) - ahead[each, plays], rewards[each, plays])

    target, best = each * 0 - 1, each * 0
    while not np.array_equal(target, best):
        target = best
        best = np.argmax((rewards + ahead @ evaluate(target)).sum(axis=2), axis=1)
    blocks = []
    for player in range(players):
        own = 1 << players - 1 - player
        others = [0] if nash else [change for change in range(1 << players) if not change & own]
        plays = target ^ np.array(list(itertools.product(others, repeat=states)))
        values = evaluate(plays)
        blocks.append((values - rewards[each, plays ^ own] - ahead[each, plays ^ own] @ values).reshape(-1, players))
    rows = [block[:16] for block in blocks]
    while True:
        solution = peers.solve_rows(rows)[1]
        costs = [block @ column for block, column in zip(blocks, solution[:-1].reshape(players, players))]
        if min(map(np.min, costs)) > -1e-6:
            return time.perf_counter() - start, solution[-1]
        rows = [np.r_[kept, block[np.argsort(cost)[:8]]] for kept, block, cost in zip(rows, blocks, costs)]
