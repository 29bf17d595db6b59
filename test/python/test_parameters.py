"""Payoffs that are expressions."""

import pickle
from fractions import Fraction as F

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import rtmx
import sympy

B, C = sympy.symbols("b c")
VALUES = {"b": 5, "c": 2}


def layouts(reward, sucker, temptation):
    payoffs = [[[reward, reward], [sucker, temptation]], [[temptation, sucker], [0, 0]]]
    rows = [["CD"[i], "CD"[j], *payoffs[i][j]] for i in (0, 1) for j in (0, 1)]
    return [payoffs, np.array(payoffs, dtype=object), pd.DataFrame(rows, columns=["a1", "a2", "r1", "r2"]),
            pd.DataFrame([list(map(tuple, row)) for row in payoffs], index=list("CD"), columns=list("CD")),
            rtmx.Game.from_function([2, 2], lambda profile: payoffs[profile[0]][profile[1]])]


@pytest.mark.parametrize("payoffs", [(B - C, -C, B), ("b - c", "-c", "b"),
                                     ((B ** 2 - C ** 2) / (B + C), -C, sympy.Max(B, C)),
                                     ("(2*b - 2*c)/2", "-(c)", "max(b, c)")])
def test_every_table_takes_expressions(payoffs):
    for game in layouts(*payoffs):
        assert rtmx.solve(game, set=VALUES).g_star == F(5, 7)
        rows = rtmx.sweep(game, set={B: range(3, 5), "c": 1}, target=[0, 0])
        assert [(row["b"], row["g_star"]) for row in rows] == [(3, F(3, 4)), (4, F(4, 5))]


def test_a_game_waits_for_its_values():
    game = pickle.loads(pickle.dumps(rtmx.Game(layouts(B - C, -C, B)[0], set={"c": 2})))
    assert rtmx.solve(game, set={B: 5}).g_star == F(5, 7)
    for use in rtmx.solve, lambda game: game.players:
        with pytest.raises(rtmx.InputError, match='"b": VALUE'):
            use(game)


def test_formulas_and_base_games():
    k, n, m = sympy.symbols("k n m")
    assert rtmx.solve(cooperator=m * k / n, defector="1 + m*k/n", n=10, set={"m": 2}).g_star == F(1, 5)
    assert rtmx.solve(nx.path_graph(2), base=[B - C, -C, B, 0], set=VALUES).g_star == F(5, 7)


@pytest.mark.parametrize("payoff", [sympy.E * B, sympy.Symbol("b - c"), sympy.oo, sympy.sqrt(B)])
def test_what_is_not_rational_is_refused(payoff):
    with pytest.raises(rtmx.InputError):
        rtmx.solve([[[payoff, B], [-C, B]], [[B, -C], [0, 0]]], set=VALUES)


def test_a_game_by_its_rule():
    rule = {"payoff": "20 - x + m*total", "choices": range(21), "n": 4}
    result = rtmx.solve(**rule, set={"m": 0.4})
    assert (result.g_star, result.target, result.verify()) == (F(2, 5), [20] * 4, True)
    assert result.game.payoffs([0, 20, 20, 20]) == [44, 24, 24, 24]
    assert rtmx.solve(**rule, set={"m": 0.4}, target=[20] * 4).g_star == F(2, 5)
    assert rtmx.derive(None, ("m", F(1, 4), 1), **rule).g_star(F(1, 2)) == F(1, 2)
    assert [row.g_star for row in rtmx.sweep(**rule, set={"m": [0.5, 0.75]})] == [0.5, 0.75]
