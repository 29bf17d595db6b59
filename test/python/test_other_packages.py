"""What other packages hold a game in."""

import json
import pickle
from fractions import Fraction as F
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import rtmx
import scipy.sparse

A, B = np.array([[3, 0], [5, 1]]), np.array([[3, 4], [0, 2]])
TABLE = pd.DataFrame({"a0": list("CCDD"), "a1": list("CDCD"), "r0": [3, 0, 4, 1], "r1": [3, 4, 0, 1]})


def payoffs(game, **options):
    game = rtmx.Game(game, **options)
    return [game.payoffs((a, b)) for a in game.actions[0] for b in game.actions[1]]


@pytest.mark.parametrize("kind", [tuple, list])
def test_two_matrices_are_one_for_each_player(kind):
    with pytest.warns(rtmx.Note, match="one for each player"):
        assert payoffs(kind((A, B))) == [[3, 3], [0, 4], [5, 0], [1, 2]]
    result = rtmx.solve(kind((A, B)))
    assert len(result.assumed) == 1 and rtmx.verify((A, B), result).verified
    assert pickle.loads(pickle.dumps(result)).g_star == result.g_star
    assert payoffs((A, B), player_axis="last") == payoffs([A.tolist(), B.tolist()]) == [[3, 0], [5, 1], [3, 4], [0, 2]]


def test_two_matrices_that_leave_no_doubt():
    assert payoffs((A, A.T), guess=False) == [[3, 3], [0, 5], [5, 0], [1, 1]]
    assert payoffs((np.float32([[0.1] * 3] * 2), np.ones((2, 3))), guess=False) == [[F(1, 10), 1]] * 6
    with pytest.raises(rtmx.InputError, match="expected a list of 2"):
        rtmx.Game((A, np.ones((2, 3))))


def test_the_rows_of_a_symmetric_game_stay_rows(dilemma):
    with pytest.warns(rtmx.Note, match="rows of a symmetric game"):
        assert rtmx.solve(list(np.array(dilemma))).g_star == F(3, 4)


def test_as_many_states_as_players():
    phi, u = np.full((2, 2, 2, 2), 0.5), np.array([[A, A.T], [A + 1, A.T + 1]])
    with pytest.warns(rtmx.Note, match="sGameSolver"):
        assert "as many states as players" in rtmx.solve((phi, u), discount=0.5).assumed[0]
    with pytest.raises(rtmx.InputError, match="swapaxes"):
        rtmx.Game.from_markov(phi, u, discount=0.5, guess=False)
    result = rtmx.solve((phi, u.swapaxes(0, 1)), discount=0.5, player_axis="first", guess=False)
    assert (result.g_star, result.assumed) == (F(3, 5), []) and "JSON" not in result.reading
    with pytest.raises(rtmx.InputError, match="swapaxes"):
        rtmx.solve((np.full((1, 2, 2, 1), 1), u[:1]), discount=0.5)


def test_states_as_numbers_and_names():
    environment = SimpleNamespace(T=np.full((2, 2, 2, 2), 0.5), R=np.ones((2,) * 5), Sset=([0, 1], ["no", "yes"]))
    assert rtmx.Game(environment, discount=0.5).states == ["no", "yes"]


def stand_in(package, name, **members):
    return type(name, (), {"__module__": f"{package}.inner", **members})()


@pytest.mark.parametrize("thing, message", [
    (lambda profile: profile, "a function is not a game; give rtmx.Game.from_function"),
    (nx.path_graph(3).edges, "networkx's EdgeView is not a game; give the graph itself"),
    (scipy.sparse.dok_matrix(A), r"scipy's dok_matrix is not a game; give its .toarray\(\)"),
    (stand_in("igraph", "Graph", to_networkx=print), r"igraph's Graph is not a game; give its .to_networkx\(\)"),
    (stand_in("nashpy", "Game", payoff_matrices=(A, B)), "nashpy's Game is not a game; give its .payoff_matrices$"),
])
def test_what_is_not_a_game(thing, message):
    for function in rtmx.solve, rtmx.sweep, rtmx.inspect:
        with pytest.raises(rtmx.InputError, match=message):
            function(thing)


@pytest.mark.parametrize("dtype", ["int64", "float32"])
def test_a_sparse_column(dtype):
    frame = TABLE if dtype == "int64" else TABLE.assign(r0=TABLE.r0 / 10)
    assert payoffs(frame.astype({"r0": pd.SparseDtype(dtype, 0)})) == payoffs(frame)


def test_arrows_float32():
    pytest.importorskip("pyarrow")
    frame = TABLE.assign(r0=TABLE.r0 / 10)
    assert payoffs(frame.astype({"r0": "float32[pyarrow]"})) == payoffs(frame)


def test_a_markov_table_has_decimals_where_they_are_exact(recwarn):
    def game(chance):
        return {"discount": 0.9, "rewards": [[[[F(1, 8), 1.2345678901234567e-9]]]] * 2,
                "transitions": [[[[chance, 1 - chance]]], [[[0, 1]]]]}

    text = rtmx.convert(game(F(1, 2)), "csv")
    assert "/" not in text and "0.9,0.9" in text and ": 0.5" in text and not recwarn
    with pytest.warns(rtmx.Note, match="1/3.*sGameSolver"):
        thirds = rtmx.convert(game(F(1, 3)), "csv")
    for written, chance in (text, F(1, 2)), (thirds, F(1, 3)):
        back, given = (json.loads(rtmx.convert(source, "json")) for source in (written.encode(), game(chance)))
        assert all(back[key] == given[key] for key in game(chance))
