"""Seeded random games, on which QSopt_ex must reach rtmx's fraction from the exported program.

usage: oracle.py RTMX
"""

import json
import math
import random
import re
import subprocess
import sys
import tempfile
from pathlib import Path


def table(rng: random.Random) -> tuple[str, list[str]]:
    """A dilemma with noise, or with more actions anything at all."""
    wild = rng.random() < 0.3
    n = rng.randint(2, 3 if wild else 7)
    actions = [rng.randint(2, 3) if wild else 2 for _ in range(n)]
    effect = [[rng.randint(0, 9) if i == j else -rng.randint(2, 15) for j in range(n)] for i in range(n)]
    payoffs = [
        f"{sum(effect[i][j] for i in range(n) if p >> i & 1) * 3 + rng.randint(-5, 5)}/3"
        for p in range(math.prod(actions))
        for j in range(n)
    ]
    names = " ".join(f'"{i}"' for i in range(n))
    return f'NFG 1 R "" {{ {names} }} {{ {" ".join(map(str, actions))} }} {" ".join(payoffs)}', []


def network(rng: random.Random) -> tuple[str, list[str]]:
    n = rng.randint(3, 25)
    edges = [f"{u} {(u + rng.randint(1, n - 1)) % n} {rng.randint(1, 9)}" for u in [*range(n)] * 2]
    base = rng.choice(["pd", "chicken", "stag-hunt", ",".join(str(rng.randint(-3, 5)) for _ in "RSTP")])
    return "\n".join(edges), ["--base", base, *rng.choice([[], ["--directed"]])]


def agree(rtmx: str, folder: Path, seed: int) -> bool:
    rng = random.Random(seed)
    text, options = (network if seed % 3 == 0 else table)(rng)
    options += rng.choice([[], [], ["--excess"], ["--margin", "1/7"], ["--concept", "nash"]])
    game, program, solution = folder / "game", folder / "game.lp", folder / "game.sol"
    game.write_text(text)
    solution.unlink(missing_ok=True)
    ours = subprocess.run([rtmx, "solve", game, *options, "--format", "json"], capture_output=True)
    subprocess.run([rtmx, "convert", game, *options, "--quiet", "-o", program], check=True)
    subprocess.run(["esolver", "-L", "-O", solution, program], capture_output=True, check=True)
    answer = solution.read_text()
    theirs = None if "INFEASIBLE" in answer else re.findall(r"Value = (\S+)", answer)[0]
    return bool(json.loads(ours.stdout)["g_star"] == theirs)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        failed = [seed for seed in range(150) if not agree(sys.argv[1], Path(folder), seed)]
    print(f"{150 - len(failed)} passed, {len(failed)} failed", *failed)
    sys.exit(bool(failed))


main()
