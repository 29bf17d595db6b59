"""The solvers that rtmx is timed against. Each returns its seconds and its value of g*."""

import re
import subprocess
import time
from fractions import Fraction
from pathlib import Path

import numpy as np
from games import Arcs, Table
from numpy.typing import NDArray
from scipy import sparse
from scipy.optimize import linprog

Timing = tuple[float, float]


def highs(rows: sparse.spmatrix, payers: NDArray[np.int64], own: NDArray[np.int64]) -> tuple[float, NDArray[np.float64]]:
    """Maximises the last column, z, with rows >= 0, the columns `own` >= z, and each payer's
    columns summing to 1. Only the call to the solver is timed."""
    n, columns = len(own), len(payers)
    keeps = sparse.hstack([sparse.eye(columns, format="csr")[own], -np.ones((n, 1))])
    upper = -sparse.vstack([keeps, rows]).tocsr()
    sums = sparse.csr_matrix((np.ones(columns), (payers, np.arange(columns))), (n, columns + 1))
    gain = np.append(np.zeros(columns), -1)
    start = time.perf_counter()
    result = linprog(gain, upper, np.zeros(upper.shape[0]), sums, np.ones(n), (0, 1), method="highs-ds")
    return time.perf_counter() - start, result.x


def solve_rows(blocks: list[Table]) -> tuple[float, NDArray[np.float64]]:
    """blocks[i] holds vectors of player i's deviations. Column i * n + j is T[j][i]."""
    n = len(blocks)
    rows = sparse.block_diag([sparse.csr_matrix(block) for block in blocks])
    rows = sparse.hstack([rows, sparse.csr_matrix((rows.shape[0], 1))])
    return highs(rows, np.tile(np.arange(n), n), np.arange(n) * (n + 1))


def halves(values: Table, player: int) -> tuple[Table, Table]:
    split = values.reshape(-1, 2, 1 << player, *values.shape[1:])
    return split[:, 0], split[:, 1]


def full_program(table: Table) -> Timing:
    """The paper's method."""
    n = table.shape[1]
    seconds, x = solve_rows([np.subtract(*halves(table, i)).reshape(-1, n) for i in range(n)])
    return seconds, x[-1]


def row_generation(table: Table) -> Timing:
    """HiGHS in a NumPy loop that adds each player's 4 most violated rows in each round."""
    start = time.perf_counter()
    n = table.shape[1]
    blocks = [np.zeros((0, n)) for _ in range(n)]
    tolerance = 1e-7 * np.abs(table[0]).max()
    x = np.append(np.eye(n), 1)
    while True:
        after = x[:-1].reshape(n, n) @ table.T
        added = False
        for i in range(n):
            costs = np.subtract(*halves(after[i], i)).ravel()
            worst = np.argpartition(costs, 4)[:4]
            worst = worst[costs[worst] < -tolerance]
            kept = worst >> i << i + 1 | worst & (1 << i) - 1
            blocks[i] = np.vstack([blocks[i], table[kept] - table[kept | 1 << i]])
            added |= len(worst) > 0
        if not added:
            return time.perf_counter() - start, x[-1]
        x = solve_rows(blocks)[1]


def compact_program(arcs: Arcs) -> Timing:
    """One row for each player of a Prisoner's Dilemma with c = 3 and d = 1, and one column for
    each edge."""
    names, ends = np.unique(np.array(list(arcs)), return_inverse=True)
    cooperator, earner = ends.reshape(-1, 2).T
    n, weights = len(names), np.array(list(arcs.values()), float)
    values = np.concatenate([-np.bincount(earner, weights, n), 3 * weights])
    places = (np.concatenate([np.arange(n), cooperator]), np.arange(len(values)))
    rows = sparse.csr_matrix((values, places), (n, len(values) + 1))
    seconds, x = highs(rows, np.concatenate([np.arange(n), earner]), np.arange(n))
    return seconds, x[-1]


def qsopt(program: Path) -> Timing:
    """QSopt_ex, from the moment that it reports having read the file."""
    solution = program.with_suffix(".sol")
    start = 0.0
    with subprocess.Popen(["esolver", "-L", "-O", solution, program], text=True,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT) as solver:
        for line in solver.stdout or ():
            if "SOLVER_READ" in line:
                start = time.perf_counter()
    seconds = time.perf_counter() - start
    assert start, "esolver did not say when it had read the file"
    return seconds, float(Fraction(re.findall(r"Value = (\S+)", solution.read_text())[0]))
