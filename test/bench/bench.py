"""Times rtmx's whole process beside its peers. rtmx(7) gives the method.

usage: bench.py RTMX [slow | quick] [tables] [floats] [networks] [weights] [structure] [rules] [fees] [logs]
                [python] [parameters] [markov] [FILE...]

With no group named, all run. "slow" adds the runs that take minutes or gigabytes. Each FILE is an
edge list, plain or .gz, for networks to try as a simple undirected graph after those that it makes.
"quick" runs on tiny inputs and judges no speed. It fails if a run does, or if a peer's answer differs.
"""

import hashlib
import itertools
import json
import math
import os
import re
import statistics
import subprocess
import sys
import threading
import time
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from pathlib import Path

# These would hold NumPy to an older instruction set, and flatter rtmx.
os.environ.pop("OPENBLAS_CORETYPE", None)
os.environ.pop("OPENBLAS_L2_SIZE", None)

import cliffs
import floats
import games
import graphs
import markov
import module
import numpy as np
import parameters
import peers

RTMX = Path(sys.argv[1]).resolve()
QUICK = "quick" in sys.argv
WORK = RTMX.parent / "bench"
SLOW = "slow" in sys.argv
GROUPS = ("tables", "floats", "networks", "weights", "structure", "rules", "fees", "logs", "python", "parameters",
          "markov")
FILES = [Path(word) for word in sys.argv[2:] if word not in ("slow", "quick", *GROUPS)]
PATIENCE = 600 if SLOW or QUICK else 30  # seconds, for one run of rtmx
SEEDS = range(1, 2 if QUICK else 6)
VERDICTS: Counter[bool] = Counter()
PEER_TIMINGS: dict[str, peers.Timing] = {}


@dataclass
class Run:
    """One that failed has no numbers, and so misses every target that it is part of."""

    seconds: float = math.nan
    megabytes: float = math.nan
    level: float = math.nan
    phases: str = ""
    kappa: str | None = None
    failure: str = ""


def players(n: int) -> int:
    return n - 9 if QUICK else n


def scaled(count: int) -> int:
    return max(count // 1000, 4) if QUICK else count


def timed(command: list[str | Path], answer: Path) -> float:
    """A timer ends a run that hangs, since waiting with a timeout would poll and add to the time."""
    with answer.open("w") as out:
        start = time.perf_counter()
        with subprocess.Popen(command, stdout=out) as process:
            timer = threading.Timer(PATIENCE, process.kill)
            timer.start()
            process.wait()
            seconds = time.perf_counter() - start
            timer.cancel()
    if QUICK and process.returncode:
        sys.exit(f"exit status {process.returncode}: {command}")
    return math.nan if process.returncode else seconds


def measure(*arguments: str | Path) -> Run:
    """The median of up to 11 runs, each of which reads, solves, checks and writes JSON to a file.
    One run before those gives the memory and the phases."""
    command = [RTMX, "solve", *arguments, "--format", "json"]
    answer = WORK / "answer.json"
    # A child of this process would inherit its peak memory, so a small one stands between.
    watch = ["time", "-q", "-f", "peak %M", "timeout", "--foreground", "-k", "5", str(PATIENCE)]
    with answer.open("w") as out:
        first = subprocess.run([*watch, *command, "--verbose"], text=True, stdout=out, stderr=subprocess.PIPE)
    if first.returncode == 124:
        return Run(failure=f"stopped after {PATIENCE} s")
    if first.returncode:
        said = [line for line in first.stderr.splitlines() if not re.match(r"peak |rtmx: time: ", line)]
        return Run(failure=" ".join([f"exit status {first.returncode}", *said[-1:]]))
    times: list[float] = []
    while len(times) < 11 and sum(times) < 2:
        times.append(timed([*command, "--quiet"], answer))
    if math.isnan(sum(times)):
        return Run(failure="a later run failed or was stopped")
    spent: Counter[str] = Counter()
    for phase, milliseconds in re.findall(r"time: (\w+) ([\d.]+)", first.stderr):
        spent[phase] += float(milliseconds)  # type: ignore[assignment]
    shares = ", ".join(f"{name} {part / spent.total():.0%}" for name, part in spent.items())
    result = json.loads(answer.read_text())
    low = result.get("g_star_low")
    return Run(statistics.median(times), int(re.findall(r"peak (\d+)", first.stderr)[0]) * 1024 / 1e6,
               result.get("g_star_decimal") or float(Fraction(low or 0)), shares, result.get("kappa"))


def report(name: str, *arguments: str | Path) -> Run:
    run = measure(*arguments)
    if run.failure:
        print(f"{name}: {run.failure}")
        require("an answer", False)
    else:
        print(f"{name}: {run.seconds * 1e3:.1f} ms, {run.megabytes:.0f} MB\n    {run.phases}", flush=True)
    return run


def verdict(text: str, met: bool) -> None:
    if QUICK:
        return
    VERDICTS[met] += 1
    print(f"    {text}: {'met' if met else 'MISSED'}", flush=True)


def require(text: str, met: bool) -> None:
    """A verdict on an answer, which does not depend on the machine."""
    if QUICK and not met:
        sys.exit(f"    {text}: MISSED")
    verdict(text, met)


def at_most(run: Run, times: float, base: Run, name: str) -> None:
    verdict(f"{run.seconds / base.seconds:.1f} times {name}; target {times}", run.seconds <= times * base.seconds)


def fits(run: Run, megabytes: int) -> None:
    verdict(f"within {megabytes} MB", run.megabytes <= megabytes)


def best_of(peer: Callable[[], peers.Timing]) -> peers.Timing:
    """A quick peer gets three tries, and its best counts."""
    seconds, answer = peer()
    return min(seconds, peer()[0], peer()[0]) if seconds < 2 else seconds, answer


def against(run: Run, name: str, seconds: float, target: float) -> None:
    ratio = seconds / run.seconds
    verdict(f"{name}: {seconds:.2f} s, {ratio:.1f} times as long; target {target}", ratio >= target)


def compare(run: Run, name: str, peer: Callable[[], peers.Timing], target: float, table: str = "") -> None:
    """The files of a table that has a name share one timing of the peer."""
    seconds, level = PEER_TIMINGS.get(table) or best_of(peer)
    if table:
        PEER_TIMINGS[table] = seconds, level
    if run.failure or abs(level - run.level) < 1e-5:
        against(run, name, seconds, target)
    else:
        require(f"{name} finds {level}, and rtmx {run.level}; agreement", False)


def made(name: str, write: Callable[[Path], object]) -> Path:
    path = WORK / name
    if not path.exists():
        partial = path.with_name("partial" + path.suffix)
        write(partial)
        partial.rename(path)
    return path


def converted(game: str, n: int, suffix: str = "nfg") -> Path:
    command = [RTMX, "convert", "--game", game, "-n", str(n), "--format", suffix, "-o"]
    return made(f"{game}-{n}.{suffix}", lambda path: subprocess.run([*command, path], check=True))


def random_file(n: int) -> Path:
    return made(f"random-{n}.nfg", lambda path: games.write_nfg(path, games.random_dilemma(n)))


def compare_functional(run: Run, n: int, target: float) -> None:
    compare(run, "HiGHS, full LP", lambda: peers.full_program(games.functional_published(n)), target,
            f"functional-published-{n}")


def functional_tables() -> None:
    for n, target in ((players(12), None), (players(14), 100), (players(15), 20), (players(17), 800)):
        path = converted("functional-published", n)
        run = report(f"functional-published, n = {n}", path)
        if n == players(12):
            program = converted("functional-published", n, "lp")
            compare(run, "QSopt_ex, full LP", lambda: peers.qsopt(program), 100)
        else:
            compare_functional(run, n, target)
        if n >= players(15):
            fits(run, 100)
        if n == players(17):
            table = games.functional_published(n)
            compare(run, "HiGHS, row generation", lambda: peers.row_generation(table), 4)
            at_most(report("the same with --pick entropy", path, "--pick", "entropy"), 20, run, "a plain solve")


def tables() -> None:
    functional_tables()
    n, more, choices = players(17), players(20), scaled(1000)
    table = games.random_dilemma(n).astype(np.float64)
    base = report(f"random dilemma, n = {n}", random_file(n))
    compare(base, "HiGHS, row generation", lambda: peers.row_generation(table), 4)
    run = report("the same as .npy", made(f"random-{n}.npy", lambda path: games.write_npy(path, table)))
    verdict("no slower than .nfg", run.seconds <= base.seconds)
    run = report(f"random dilemma, n = {more}", random_file(more))
    at_most(run, 12, base, f"n = {n}")
    per_payoff = run.megabytes * 1e6 / (more << more)
    verdict(f"{per_payoff:.1f} bytes for each payoff; target 24", per_payoff <= 24)
    run = report(f"Symmetrical PD as a table, n = {n}", converted("symmetrical", n))
    at_most(run, 5, base, "random")
    noisy = table + np.random.default_rng(0).random(table.shape)
    report(f"17 significant digits, n = {n}", made(f"digits-{n}.nfg", lambda path: games.write_nfg(path, noisy)))
    report("the same as .npy", made(f"digits-{n}.npy", lambda path: games.write_npy(path, noisy)))
    report(f"2 players, {choices:,} actions each",
           made(f"actions-{choices}.nfg", lambda path: games.write_nfg(path, games.many_actions(choices), choices)))
    if SLOW:
        report("random dilemma, n = 22", random_file(22))


def float_tables() -> None:
    for n, target in ((players(12), 1), (players(15), 10)):
        for graph in floats.GRAPHS:
            for base in floats.BASES:
                table = floats.graphical_dilemma(graph, base, n)
                path = made(f"{graph}-{base}-{n}.npy", lambda path: games.write_npy(path, table))
                run = report(f"{graph} {base} as floats, n = {n}", path)
                compare(run, "HiGHS, full LP", lambda: peers.full_program(table), target)
    for n, target in ((players(15), 100), (players(17), 400)):
        path = made(f"functional-published-{n}.npy", lambda path: games.write_npy(path, games.functional_published(n)))
        run = report(f"functional-published as floats, n = {n}", path)
        compare_functional(run, n, target)
        fits(run, 100)
    for n, choices in ((3, 4),) if QUICK else ((3, 100), (8, 5)):
        payoffs = floats.public_goods(n, choices)
        noisy = report(f"noisy floats, {n} players with {choices} actions",
                       made(f"noisy-{n}-{choices}.npy", lambda path: np.save(path, floats.with_noise(payoffs))))
        run = report("the same symmetric, with no noise",
                     made(f"symmetric-{n}-{choices}.npy", lambda path: np.save(path, payoffs)))
        at_most(run, 5, noisy, "the noisy table")


def network(name: str, edges: graphs.Edges) -> Run:
    """Its file is named by its edges, so it cannot be stale."""
    stem = f"graph-{hashlib.sha256(edges.tobytes()).hexdigest()[:12]}"
    path = made(f"{stem}.edges", lambda path: graphs.write_unweighted(path, edges))
    run = report(f"{name}, {len(edges):,} edges", path, "--base", "pd")
    fits(run, 500)
    seconds, kappa = best_of(lambda: graphs.flow_kappa(edges))
    against(run, "igraph, cuts alone", seconds, 3 if len(edges) >= 350_000 else 1)
    require(f"kappa is exactly igraph's, {kappa}", run.kappa == str(kappa))
    return run


def networks() -> None:
    nodes, count = (20, 100) if QUICK else (1000, 5000)
    arcs = games.random_graph(nodes, count, 9)
    path = made(f"small-graph-{count}.edges", lambda path: games.write_edges(path, arcs))
    run = report(f"random graph, {count:,} edges, weights 1 to 9 each way", path, "--base", "pd", "--directed")
    compare(run, "HiGHS, compact LP", lambda: peers.compact_program(arcs), 5)
    for name, make in graphs.FAMILIES.items():
        small, large = (network(f"{name} graph", make(scaled(count))) for count in (100_000, 1_000_000))
        at_most(large, 20, small, "as long as with a tenth of the edges")
    for path in FILES:
        network(path.name, graphs.read(path))


def weighted_network(shape: str, weights: str, count: int, seed: int) -> list[str | Path]:
    path = made(f"{shape}-{weights}-{count}-{seed}.edges".replace(" ", "-"),
                lambda path: cliffs.write_network(path, shape, weights, count, seed))
    return [path, "--base", "pd", *([] if weights == "1 to 9" else ["--within", "1e-9"])]


def weighted_family(shape: str, weights: str, count: int, target: int, seeds: range) -> Run:
    """Judges the worst seed, and returns the slowest run. The peer stops once it has lost by the target."""
    runs, ratios = [], []
    for seed in seeds:
        game = weighted_network(shape, weights, count, seed)
        runs.append(run := measure(*game))
        patience = 30 if QUICK or run.failure else 1.1 * target * run.seconds
        seconds, level = cliffs.network_program(Path(game[0]), patience)
        ratios.append((0 if run.failure else seconds / run.seconds, level is None))
        if run.failure or level is not None and abs(level - run.level) > 1e-5:
            require(f"HiGHS finds {level}, and rtmx {run.failure or run.level}; agreement", False)
    slowest = max(runs, key=lambda run: run.seconds)
    ratio, stopped = min(ratios)
    print(f"{shape}, weights {weights}, {count:,} edges: up to {slowest.seconds:.2f} s, {slowest.megabytes:.0f} MB")
    verdict(f"HiGHS takes {'over ' * stopped}{ratio:.1f} times as long; target {target}", ratio >= target)
    return slowest


def weighted_networks() -> None:
    small, large = (60, 120) if QUICK else (10_000, 100_000)
    for shape, weights in itertools.product(cliffs.SHAPES, cliffs.WEIGHTS):
        first = weighted_family(shape, weights, small, 2, SEEDS)
        at_most(weighted_family(shape, weights, large, 5, SEEDS if SLOW else SEEDS[:1]), 30, first, "as long")
    game = weighted_network("small world", "uniform", small, 1)
    report(f"small world, {small:,} edges, with --excess", *game, "--excess")
    for shape in cliffs.SHAPES if SLOW else ():
        report(f"{shape}, a million edges", *weighted_network(shape, "uniform", 1_000_000, 1))


def float_markov_games() -> None:
    dense, sparse, levels = (6, 9, (5,)) if QUICK else (500, 1000, (7, 9) if SLOW else (7,))
    kinds = {f"{dense} states, dense": partial(cliffs.write_random_game, states=dense, successors=dense),
             f"{sparse} states, 3 successors": partial(cliffs.write_random_game, states=sparse, successors=3),
             **{f"fishery, {states} states": partial(cliffs.write_fishery, states=states) for states in levels}}
    for name, write in kinds.items():
        nash = not name.startswith("fishery")
        trials = []
        for seed in SEEDS:
            path = made(f"{name.replace(' ', '').replace(',', '-')}-{seed}.json", partial(write, seed=seed))
            run = measure(path, *(["--concept", "nash", "--within", "1e-9"] if nash else []))
            trials.append((run, best_of(partial(cliffs.markov_program, path, nash))))
        run, timing = min(trials, key=lambda trial: 0 if trial[0].failure else trial[1][0] / trial[0].seconds)
        print(f"{name}, the worst seed: {run.failure or f'{run.seconds:.3f} s'}\n    {run.phases}")
        compare(run, "policy iteration and HiGHS", lambda: timing, 1)


def structure() -> None:
    sizes = [("cyclical", 10000), ("tycoon", 10000), ("symmetrical", 1000), ("circular", 200),
             ("public-goods", 1000000), ("functional", 30), ("functional-published", 30)]
    if SLOW:
        sizes += [("functional", 60), ("functional-published", 40), ("functional-published", 50)]
    for game, n in sizes:
        n = scaled(n)
        report(f"--game {game} -n {n}", "--game", game, "-n", str(n))
    game = ("--game", "functional-published", "-n", str(players(17)))
    plain = report(" ".join(game), *game)
    at_most(report("the same with --pick entropy", *game, "--pick", "entropy"), 20, plain, "a plain solve")


def rules() -> None:
    def rule(payoff: str, choices: int, n: int) -> list[str]:
        return ["--payoff", payoff, "--choices", f"0..{2 if QUICK else choices - 1}", "-n", str(n)]

    dilemma = report("the Prisoner's Dilemma", Path(__file__).parents[2] / "data" / "prisoners-dilemma.nfg")
    goods = "20 - x + 1.6*total/n"
    for name, game in (("public goods, 100 players with 21 choices", rule(goods, 21, 100)),
                       ("a common pool, 8 players with 26 choices",
                        [*rule("5*(25 - x) + x*(23 - total/4)", 26, 8), "--concept", "nash"]),
                       ("the same under dominance, at a margin that has a contract",
                        [*rule("5*(25 - x) + x*(23 - total/4)", 26, 8), "--margin", "-500"])):
        at_most(report(name, *game), 20, dilemma, "the Prisoner's Dilemma")
    four = rule(goods, 21, 4)
    table = made(f"goods-4-{four[3]}.npy", lambda path: subprocess.run(
        [RTMX, "convert", *four, "--quiet", "-o", path], check=True))
    against(report("public goods, 4 players with 21 choices", *four), "its .npy table",
            report("the same from its table", table).seconds, 10)
    report("not linear, 10 players with 11 choices", *rule("10 - x + total/5 - max(x - total/n, 0)/4", 11, 10))


def fees() -> None:
    n = players(17)
    noisy = games.random_dilemma(n) + np.random.default_rng(0).random((1 << n, n))
    edges = graphs.scale_free(scaled(100_000))
    graph = made(f"fees-{len(edges)}.edges", lambda path: graphs.write_unweighted(path, edges))
    cases: dict[str, list[str | Path]] = {
        f"random dilemma, n = {n}": [random_file(n)],
        "the same with 17 digits, as .npy": [made(f"digits-{n}.npy", lambda path: games.write_npy(path, noisy))],
        f"scale-free graph, {len(edges):,} edges": [graph, "--base", "pd"],
        "the same, directed, at its optimum": [graph, "--base", "pd", "--directed", "--target", "optimum"],
        f"public goods, {scaled(1_000_000):,} players": ["--game", "public-goods", "-n", str(scaled(1_000_000))]}
    for name, game in cases.items():
        plain = report(name, *game)
        at_most(report("with --fees shapley", *game, "--fees", "shapley"), 3, plain, "a plain solve")


def logs() -> None:
    shapes = [("a row for each episode", games.write_wide_log, ["--symmetric"]),
              ("a row for each player", games.write_tall_log, ["--episode", "round", "--player", "subject"])]
    most = 10_000 if QUICK else 1_000_000
    for number, (name, write, options) in enumerate(shapes):
        runs = [report(f"log with {name}, {rows:,} rows",
                       made(f"log-{number}-{rows}.csv", lambda path: write(path, rows)), *options)
                for rows in (most // 10, most)]
        plain = report("the same with --confidence none", WORK / f"log-{number}-{most}.csv", *options,
                       "--confidence", "none")
        cost = runs[1].seconds / plain.seconds
        verdict(f"the range takes {cost:.1f} times as long; target 3", cost <= 3)
        growth = runs[1].seconds / runs[0].seconds
        verdict(f"{growth:.1f} times as long for 10 times the rows; target 15", growth <= 15)
    for n in (3, 4) if QUICK else (6, 10):
        path = made(f"log-apart-{n}.csv", lambda path: games.write_wide_log(path, 30 << n, n))
        plain = report(f"log of {n} players apart, 30 rows to a profile, --confidence none",
                       path, "--confidence", "none")
        at_most(report("the same with its range", path), 3, plain, "as long")


def python() -> None:
    n = players(17)
    path = converted("functional-published", n, "npy")
    module.run(RTMX.parent, path, report(f"{n} players from .npy, by the command", path).seconds, verdict)


def derivations() -> None:
    parameters.run(RTMX, WORK, timed, verdict, players(12))


def markov_games() -> None:
    def beside(run: Run, game: markov.Game) -> float:
        seconds, level = best_of(lambda: markov.policy_iteration(game))
        print(f"    policy iteration with SciPy's sparse LU: {seconds:.3f} s, {seconds / run.seconds:.2f} times as long")
        require("the same g*", abs(level - run.level) < 1e-6)
        return seconds

    float_markov_games()
    side, count = (2, 10) if QUICK else (4, 1000)
    for size in (side,) if QUICK else (3, 4, 5):
        run = report(f"coins, {size} by {size}", "--game", "coins", "--size", str(size), "--concept", "nash")
        seconds = beside(run, markov.coins(size))
        if size == side:
            at_most(run, 5, Run(seconds), "the peer")
            fits(run, 500)
    for name, game in ((f"coins-{side}", markov.coins(side)), (f"random-{count}-2", markov.random_game(count, 2)),
                       (f"random-{count}-15", markov.random_game(count, 15))):
        path = made(f"{name}.csv", lambda path: markov.write_table(path, game))
        beside(report(f"{name} as a table of floats", path, "--concept", "nash"), game)
    for states in (4,) if QUICK else (17, 20):
        path = made(f"random-{states}-2.csv", lambda path: markov.write_table(path, markov.random_game(states, 2)))
        report(f"dominance against {2 ** states:,} policies", path, "--discount", "0.5")


def main() -> None:
    for path in FILES:
        if not path.is_file():
            sys.exit(f"{path} is neither a group nor a file\n\n{__doc__}")
    WORK.mkdir(exist_ok=True)
    sys.set_int_max_str_digits(0)
    parts = (tables, float_tables, networks, weighted_networks, structure, rules, fees, logs, python, derivations,
             markov_games)
    groups = dict(zip(GROUPS, parts))
    named = [name for name in GROUPS if name in sys.argv[2:]]
    for name in GROUPS:
        if name in named or not named or (name == "networks" and FILES):
            groups[name]()
    print("Every part ran" if QUICK else f"{VERDICTS[True]} targets met, {VERDICTS[False]} missed")


main()
