"""Times derivations against plain solves of the same games, as whole processes."""

import itertools
import random
import re
import statistics
import subprocess
from collections.abc import Callable
from pathlib import Path

import games

Command = list[str | Path]
Timer = Callable[[Command, Path], float]
Verdict = Callable[[str, bool], None]

GRAPHS = ("cyclical", "symmetrical", "circular", "tycoon")
BASES = {"pd": 1, "chicken": 2, "stag-hunt": 2}  # c/d makes a dilemma above these
SOLVES_PER_BASIS = 50


def write_varying_table(path: Path, n: int) -> int:
    """A random dilemma in which x is the first player's payoff when it alone defects. Returns the
    payoff that x replaces."""
    table = games.random_dilemma(n)
    lines = [",".join([f"a_{i + 1}" for i in range(n)] + [f"u_{i + 1}" for i in range(n)])]
    for profile, actions in enumerate(games.actions(n)):
        payoffs = ["x" if (profile, i) == (1, 0) else str(table[profile, i]) for i in range(n)]
        lines.append(",".join(["CD"[action] for action in actions] + payoffs))
    path.write_text("\n".join(lines) + "\n")
    return int(table[1, 0])


def write_sloping_table(path: Path, n: int) -> None:
    """A public good worth x, with noise. Every payoff is a + b*x, where a and b have two decimals."""
    rng = random.Random(1)
    lines = [",".join([f"a_{i + 1}" for i in range(n)] + [f"u_{i + 1}" for i in range(n)])]
    for actions in itertools.product((0, 1), repeat=n):
        payoffs = [f"{action + rng.uniform(0, 0.5):.2f}+{n - sum(actions) + rng.uniform(0, 0.3):.2f}*x"
                   for action in actions]
        lines.append(",".join(["CD"[action] for action in actions] + payoffs))
    path.write_text("\n".join(lines) + "\n")


def measure(rtmx: Path, answer: Path, timed: Timer, varied: Command, fixed: Command,
            repeats: int = 5) -> tuple[float, float, int]:
    """The seconds of a derivation and of a solve, and the bases of g*."""
    def median(command: Command, count: int) -> float:
        return statistics.median(timed([rtmx, *command, "--format", "json", "--quiet"], answer) for _ in range(count))

    trace = subprocess.run([rtmx, "derive", *varied, "--verbose"], capture_output=True, text=True).stderr
    bases = re.findall(r"g\*: bases: (\d+)", trace)
    return median(["derive", *varied], repeats), median(["solve", *fixed], 5), int(bases[0]) if bases else 1


def run(rtmx: Path, work: Path, timed: Timer, verdict: Verdict, most_players: int) -> None:
    answer = work / "answer.json"

    def judge(name: str, runs: list[tuple[float, float, int]]) -> None:
        costs = [derive / solve / bases for derive, solve, bases in runs]
        print(f"{name}: at most {max(run[0] for run in runs) * 1e3:.1f} ms and {max(run[2] for run in runs)} bases")
        verdict(f"at most {max(costs):.1f} solves for each basis; target {SOLVES_PER_BASIS}",
                all(cost <= SOLVES_PER_BASIS for cost in costs))

    for graph in GRAPHS:
        for base, least in BASES.items():
            sizes: list[Command] = [["--game", graph, "--base", base, "-n", str(n)]
                                    for n in range(2, most_players + 1)]
            judge(f"derive {graph} {base}, n = 2 to {most_players}",
                  [measure(rtmx, answer, timed, [*game, "--vary", f"c/d={least}..inf"], game) for game in sizes])
    players = min(most_players, 8)
    path = work / f"varying-{players}.csv"
    payoff = write_varying_table(path, players)
    table: Command = [path, "--target", "C" * players]
    judge(f"derive a table of {players} players, with one payoff from -inf to inf",
          [measure(rtmx, answer, timed, [*table, "--vary", "x=-inf..inf"], [*table, "--set", f"x={payoff}"])])
    players = min(most_players, 7)
    path = work / f"sloping-{players}.csv"
    write_sloping_table(path, players)
    table = [path, "--target", "C" * players]
    judge(f"derive a table of {players} players, with every payoff from 0 to inf",
          [measure(rtmx, answer, timed, [*table, "--vary", "x=0..inf"], [*table, "--set", "x=1"], repeats=1)])
