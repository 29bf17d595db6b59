"""Games and results travel between processes."""

import copy
import pickle
from fractions import Fraction as F

import joblib
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import rtmx
from distributed import Client, LocalCluster


def public_goods(multiplier):
    return rtmx.Game.from_function([2] * 3, lambda p: [own + multiplier * F(3 - sum(p), 3) for own in p])


def test_every_kind_of_game_and_result(data, dilemma, tmp_path):
    (tmp_path / "gone.nfg").write_bytes((data / "arbitrary.nfg").read_bytes())
    results = [
        rtmx.solve(dilemma), rtmx.solve(np.array(dilemma) / 7), rtmx.solve(np.array(dilemma), tolerance=0.1),
        rtmx.solve(public_goods(2), pick="entropy"), rtmx.solve(nx.grid_2d_graph(2, 3), base="chicken"),
        rtmx.solve(pd.read_csv(data / "episodes.csv", comment="#"), symmetric=True, robust=True),
        rtmx.solve(tmp_path / "gone.nfg", margin=4), rtmx.solve("public-goods", n=2000),
        rtmx.solve(data / "village-floats.edges", base="pd", within=1e-9), rtmx.solve(dilemma, lawyer="equal"),
        rtmx.solve(data / "arbitrary.nfg", arith="mpfr")]
    (tmp_path / "gone.nfg").unlink()
    for result in results:
        twin = pickle.loads(pickle.dumps(result))
        for name in "status", "g_star", "s_star", "players", "target", "verified", "best_margin", "certificate":
            assert getattr(twin, name) == getattr(result, name)
        assert (twin.runs, twin.rewards) == (result.runs, result.rewards)
    assert copy.deepcopy(results[2].worst).g_star == F(7, 10)


def test_errors_and_reports(dilemma):
    with pytest.raises(rtmx.InputError) as raised:
        rtmx.solve(dilemma, concept="x")
    assert str(pickle.loads(pickle.dumps(raised.value))) == str(raised.value)
    assert pickle.loads(pickle.dumps(rtmx.classify(dilemma))).dilemma == "strict"


STUDY = [F(3, 2), 2, F(5, 2)]
LEVELS = [F(1, 2), F(2, 3), F(5, 6)]


def test_joblib():
    results = joblib.Parallel(2)(joblib.delayed(rtmx.solve)(public_goods(m)) for m in STUDY)
    assert [result.g_star for result in results] == LEVELS


def test_a_local_dask_cluster(tmp_path):
    with LocalCluster(n_workers=1, threads_per_worker=2, host="127.0.0.1", dashboard_address=None,
                      local_directory=str(tmp_path)) as cluster, Client(cluster) as client:
        results = client.gather(client.map(rtmx.solve, [public_goods(m) for m in STUDY]))
    assert [result.g_star for result in results] == LEVELS and all(result.verified for result in results)


def test_the_pickles_of_version_1_3(data):
    """Results for a club, a multigraph, named weights, an attribute that was ignored and a frame, and a derivation."""
    *results, derivation = pickle.loads((data.parent / "test/python/results-1.3.0.pickle").read_bytes())
    assert [result.g_star for result in results] == [F(1503, 3782), F(3, 5), F(3, 5), F(3, 5), F(3, 4)]
    assert results[2].players == ['a"', "b", (1, 2)] and results[2].game.payoffs("CCC") == [1, 7, 6]
    assert results[3].game.payoffs("CCC") == [3, 6, 3] and results[4].players == ["O'H", "B (x)"]
    for result in results:
        assert result.verified and result.assumed == []
        assert pickle.loads(pickle.dumps(result)).g_star == rtmx.sweep(result.game)[0].g_star == result.g_star
    assert derivation.verify() and (derivation.assumed, derivation.read_with) == ([], None)


def test_a_saved_result_may_have_underscores_for_the_punctuation_of_a_heading():
    frame = pd.DataFrame({"O'H": list("CCDD"), "B (x)": list("CDCD"), "O'H payoff": [3, 0, 4, 1],
                          "B (x) payoff": [3, 4, 0, 1]})
    text = rtmx.solve(frame).to_json()
    older = text.replace("O'H", "O_H").replace("B (x)", "B _x_")
    assert older != text and rtmx.verify(frame, older).verified
    assert rtmx.Result.from_json(frame, older).players == ["O'H", "B (x)"]
