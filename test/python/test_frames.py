"""Games from pandas frames."""

from fractions import Fraction as F

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import rtmx


def table(good="C", bad="D", columns=("a1", "a2", "r1", "r2")):
    rows = [[good, good, 3, 3], [good, bad, 0, 4], [bad, good, 4, 0], [bad, bad, 1, 1]]
    return pd.DataFrame(rows, columns=columns)


@pytest.fixture
def log(data):
    return pd.read_csv(data / "episodes.csv", comment="#")


@pytest.mark.parametrize("options", [{}, {"symmetric": True}, {"confidence": 0.5}])
def test_a_log_gives_what_its_file_gives(log, data, options):
    wanted = rtmx.solve(data / "episodes.csv", **options)
    for frame in log, log.set_index("episode"), log.sample(frac=1, random_state=0), log.convert_dtypes():
        result = rtmx.solve(frame, **options)
        assert (result.g_star, result.worst.g_star, result.best.g_star) == \
            (wanted.g_star, wanted.worst.g_star, wanted.best.g_star)
    assert result.worst.g_star < result.g_star < result.best.g_star
    assert result.confidence == F(str(options.get("confidence", 0.95)))
    assert rtmx.verify(frame, result).verified


def test_a_summary_with_two_levels_of_columns(log):
    summary = log.drop(columns="episode").groupby(["Ann", "Bob", "Cat"]).agg(["mean", "std", "count"])
    result = rtmx.solve(summary)
    assert result.players == ["Ann", "Bob", "Cat"]
    assert float(result.worst.g_star) == pytest.approx(rtmx.solve(log).worst.g_star, abs=1e-5)
    means = [(f"{name} reward", "mean") for name in result.players]
    assert rtmx.solve(summary, actions=result.players, payoffs=means).g_star == result.g_star


@pytest.mark.parametrize("good, bad", [
    (0, 1), (5, 2), (True, False), (0.5, 1.5), ("0", "1"), ("x", "X"), (" x", "x"), ("#a", "# b"), ("a,b", "a;b"),
    ('"', "'"), ("a\nb", "a\0b"), ("NA", ""), ("...", "…"), ("é", "e\u0301"), ("=1", "'=1"), ("[a b]", "(a, b)"),
    ("1,000", "1000"), ("a +- 1", "a±1"), ("//", "%"), (1, "one"), ("sep=;", "|"),
    (pd.Timestamp(0), pd.Timestamp(1))])
def test_actions_come_back_as_they_went_in(good, bad):
    for frame in table(good, bad), table(good, bad).astype({"a1": "category"}):
        result = rtmx.solve(frame)
        assert result.g_star == F(3, 4) and result.game.payoffs([bad, good]) == [4, 0]
        assert result.target == [good, good] and type(result.target[1]) is type(good)
        assert rtmx.solve(frame, target=[bad, good]).target == [bad, good]


@pytest.mark.parametrize("columns", [(7, 5, 3, 1), ("a, b", "#c", "p;", '"q'), (0, 1, 2, 3), ("2", "1", "4", "3")])
def test_columns_are_picked_by_their_labels(columns):
    game = rtmx.Game(table(columns=columns).assign(other=9), actions=columns[:2], payoffs=list(columns[2:]))
    assert game.players == list(columns[:2]) and game.payoffs("DC") == [4, 0]


def test_numbers_keep_their_values():
    frame = table()
    frame["r1"] = np.array([0.1, 1.234, 1e-30, 3], "f4")
    frame["r2"] = [F(1, 3), 10 ** 30 + 1, "1.234", 0.1 + 0.2]
    game = rtmx.Game(frame)
    assert [game.payoffs(profile) for profile in ("CC", "CD", "DC", "DD")] == [
        [F(1, 10), F(1, 3)], [F("1.234"), 10 ** 30 + 1], [F("1e-30"), F("1.234")], [3, F("0.30000000000000004")]]
    assert rtmx.Game(frame.astype({"r1": "Float32"})).payoffs("CD")[0] == F("1.234")


@pytest.mark.parametrize("bad", [np.nan, None, np.inf, True, "1,234"])
@pytest.mark.parametrize("row", [0, 3])
def test_a_payoff_that_is_no_number_is_refused(bad, row):
    values = [3, 0, 4, 1]
    values[row] = bad
    with pytest.raises(rtmx.InputError):
        rtmx.solve(table().assign(r1=values))


def test_labels_that_would_merge_are_refused():
    log = pd.concat([table(0, 1), table("0", "1")])
    for frame in log, pd.DataFrame({"source": [1, 2], "target": ["2", "3"]}):
        for command in rtmx.solve, rtmx.sweep:
            with pytest.raises(rtmx.InputError, match="read as one"):
                command(frame)
    with pytest.raises(rtmx.InputError, match="no meaning for a frame"):
        rtmx.solve(table(), decimal="comma")


def test_other_shapes_of_a_table(data):
    tall = pd.DataFrame([(k, seat, row[i], row[2 + i]) for k, row in enumerate(table().values)
                         for i, seat in enumerate((10, 20))], columns=["period", "subject", "choice", "profit"])
    grid = pd.DataFrame([[(3, 3), (0, 4)], [(4, 0), (1, 1)]], ["up", "down"], ["left", "right"])
    tuples = pd.DataFrame({"actions": [(0, 0), (0, 1), (1, 0), (1, 1)], "rewards": [(3, 3), (0, 4), (4, 0), (1, 1)]})
    results = [rtmx.solve(tall, episode="period", player="subject"), rtmx.solve(grid), rtmx.solve(tuples),
               rtmx.solve(pd.DataFrame([[3, 0], [4, 1]]), symmetric=True),
               rtmx.solve(pd.DataFrame([[3, 0], [4, 1]], [7, 9], [7, 9]), symmetric=True),
               rtmx.solve(table().groupby(["a1", "a2"]).r1.mean(), symmetric=True)]
    assert [result.g_star for result in results] == [F(3, 4)] * 6
    assert results[0].players == [10, 20]
    assert [results[k].target for k in (1, 2, 4)] == [["up", "left"], [0, 0], [7, 7]]
    assert rtmx.solve(pd.DataFrame(grid.values, [5, 2], ["left", "right"])).target == [5, "left"]
    diagram = pd.read_csv(data / "harvest.csv", comment="#")
    assert rtmx.solve(diagram).g_star == rtmx.solve(data / "harvest.csv").g_star


@pytest.mark.parametrize("nodes", [
    [3, 1, 2], [0, 1, 2], ["ann", "Ann", "#c"], [(0, 0), (0, 1), (1, 1)], ["1", "01", "x"]])
def test_a_network_in_a_frame(nodes):
    graph = nx.Graph([(nodes[0], nodes[1], {"weight": 2}), (nodes[1], nodes[2], {"weight": 0.5})])
    frames = [nx.to_pandas_edgelist(graph)] + ([] if isinstance(nodes[0], tuple) else [nx.to_pandas_adjacency(graph)])
    for frame in frames + [square.iloc[:, [1, 0, 2]] for square in frames[1:]]:
        game = rtmx.Game(frame)
        assert game.players == nodes and game.payoffs("CCC") == [6, F(15, 2), F(3, 2)]


def test_dicts_in_cells_may_have_any_order():
    rewards = [{"a": 3, "b": 3}, {"b": 5, "a": 0}, {"a": 4, "b": 0}, {"a": 1, "b": 1}]
    frame = pd.DataFrame({"actions": [{"a": x, "b": y} for x in "CD" for y in "CD"], "rewards": rewards})
    assert rtmx.Game(frame).payoffs("CD") == [0, 5]


def test_weights_are_not_taken_for_nodes():
    frame = pd.DataFrame({"weight": [1, 2], "source": ["1", "2"], "target": ["2", "3"]})
    assert rtmx.Game(frame).players == ["1", "2", "3"]


def test_a_missing_action_is_refused():
    with pytest.raises(rtmx.InputError, match="has no action"):
        rtmx.solve(table(0, np.nan))


def test_a_missing_weight_is_1_with_a_note():
    with pytest.warns(rtmx.Note, match="1 edge has no weight"):
        game = rtmx.Game(pd.DataFrame({"source": ["a", "b"], "target": ["b", "c"], "weight": [2, np.nan]}), base="pd")
    assert game.payoffs("CCC") == [6, 9, 3]


def test_strings_may_have_decimal_commas_where_no_float_has_a_point():
    frame = table().assign(r1=["3,000", "0", "4,000", "1,000"])
    assert rtmx.Game(frame, decimal="comma").payoffs("DC") == [4, 0]
    assert rtmx.Game(frame, decimal="point").payoffs("DC") == [4000, 0]
    with pytest.raises(rtmx.InputError, match="no meaning for a frame"):
        rtmx.Game(frame.assign(r2=[3.125, 4, 0, 1]), decimal="comma")


def test_a_label_that_looks_like_a_value_is_one_node_in_both_columns():
    frame = pd.DataFrame({"source": ["a, 1", "b, c"], "target": ["b, c", "d"]})
    for order in ["source", "target"], ["target", "source"]:
        assert sorted(rtmx.Game(frame[order]).players) == ["a, 1", "b, c", "d"]
