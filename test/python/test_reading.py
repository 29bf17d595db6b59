"""A frame or a graph gets the decisions that its file gets, and says what was assumed."""

import itertools
import json
import pickle
import warnings
from fractions import Fraction as F
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import rtmx

TABLE = pd.DataFrame({"a1": list("CCDD"), "a2": list("CDCD"), "r1": [3, 0, 4, 1], "r2": [3, 4, 0, 1]})
LOG = pd.concat([TABLE.assign(r1=TABLE.r1 + k / 8, r2=TABLE.r2 - k / 8) for k in range(4)], ignore_index=True) \
    .set_axis(["action 1", "action 2", "payoff 1", "payoff 2"], axis=1)
TALL = pd.DataFrame([(k, seat + 1, row[seat], row[2 + seat]) for k, row in enumerate(LOG.values) for seat in (0, 1)],
                    columns=["period", "subject", "choice", "profit"])
EDGES = pd.DataFrame({"source": list("abca"), "target": list("bcdc")})
DIAGRAM = pd.DataFrame({"cooperators": range(4), "cooperate": [np.nan, 1, 2.5, 4], "defect": [2, 3.5, 5, np.nan]})

FRAMES = {
    "table": TABLE,
    "table without a row": TABLE[:3],
    "table without a payoff": TABLE.assign(r2=[3, 4, 0, np.nan]),
    "table with decimal commas": TABLE.assign(r1=["3,5", "0", "4,5", "1"]),
    "table with doubtful commas": TABLE.assign(r1=["3,500", "0", "4,500", "1"]),
    "table with a minus sign": TABLE.assign(r1=["3", "\u22121", "4", "1"]),
    "table with units": TABLE.set_axis(["Ann", "Bob", "payoff (Ann)", "payoff (Bob)"], axis=1),
    "table of tuples": pd.DataFrame({"actions": [str(pair) for pair in itertools.product("CD", repeat=2)],
                                     "rewards": ["(3, 3)", "(0, 4)", "(4, 0)", "(1, 1)"]}),
    "grid": pd.DataFrame({"row": ["C", "D"], "C": ["3,3", "4,0"], "D": ["0,4", "1,1"]}),
    "log": LOG,
    "log with a treatment": LOG.assign(**{"treatment (arm)": ["low"] * 8 + ["high"] * 8}),
    "log with counts": LOG.assign(count=[1, 2, 3, 4] * 4),
    "log with one action": LOG.assign(**{"action 1": "D"}),
    "log with a gap": LOG.assign(**{"payoff 2": [np.nan, *LOG["payoff 2"][1:]]}),
    "log of totals": LOG.assign(**{"payoff 1": (LOG["payoff 1"] + 1).cumsum()}),
    "tall log": TALL,
    "tall log with a total": pd.concat([TALL, pd.DataFrame({"profit": [64]})]),
    "edges": EDGES,
    "edges with weights": EDGES.assign(weight=[1, 2.5, 3, 4]),
    "edges with a gap": EDGES.assign(weight=[1, np.nan, 3, 4]),
    "edges with values": EDGES.assign(value=[1, 2, 3, 9]),
    "edges with years": EDGES.assign(yr=[1999, 2004, 2001, 2010]),
    "edges with an unknown number": EDGES.assign(zeta=[7, 2, 3, 9]),
    "edges with dictionaries": EDGES.assign(data=["{'weight': 2}", "{}", "{'weight': 5}", "{}"]),
    "edges with a direction missing": EDGES.assign(type=[None, "Directed", "Directed", "Directed"]),
    "edges both ways": pd.DataFrame({"source": list("abb"), "target": list("bac"), "weight": [1, 2, 3]}),
    "edges in layers": pd.concat([EDGES.assign(layer="work"), EDGES.assign(layer="home")]),
    "edges and a lone node": pd.DataFrame({"source": list("abd"), "target": ["b", "c", np.nan]}),
    "diagram": DIAGRAM,
    "no game": pd.DataFrame({"height": [1.71, 1.82, 1.64], "mass": [70.5, 81.25, 55]}),
}

CHANGES = {
    "as it is": lambda frame: frame,
    "last column NaN": lambda frame: frame.assign(notes=np.nan),
    "last column None": lambda frame: frame.assign(extra=None),
    "last column blank": lambda frame: frame.assign(extra=""),
    "last column unnamed": lambda frame: frame.assign(**{"Unnamed: 9": np.nan}),
    "first column NaN": lambda frame: frame.assign(extra=np.nan)[["extra", *frame.columns]],
    "remarks": lambda frame: frame.assign(comment=["late", *[None] * (len(frame) - 1)]),
    "times": lambda frame: frame.assign(time=pd.date_range("2020-01-01 10:00", periods=len(frame), freq="min")),
    "nullable types": lambda frame: frame.convert_dtypes(),
    "objects": lambda frame: frame.astype(object),
    "strings": lambda frame: frame.astype(str).where(frame.notna(), ""),
}


def outcome(game, **options):
    """The game, how it was read and the notes, or else the refusal."""
    with warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("always")
        try:
            result = rtmx.solve(game, **options)
        except rtmx.InputError as error:
            return str(error)
    return result.g_star, result.matrix, result.reading, result.assumed, [str(note.message) for note in notes]


@pytest.mark.parametrize("change", CHANGES)
@pytest.mark.parametrize("name", FRAMES)
def test_a_frame_has_the_outcome_of_its_file(name, change, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    frame = CHANGES[change](FRAMES[name])
    frame.to_csv("frame.csv", index=False)
    for options in {}, {"guess": False}:
        assert outcome(frame, **options) == outcome("frame.csv", **options)


def test_the_frames_meet_every_kind_of_outcome():
    assert outcome(LOG.assign(notes=np.nan))[0] == outcome(LOG)[0] > 0
    assert outcome(EDGES.assign(weight=np.nan))[0] == outcome(EDGES)[0] > 0
    assert "treatment (arm) may tell several games apart" in outcome(FRAMES["log with a treatment"])
    assert "zeta" in rtmx.solve(FRAMES["edges with an unknown number"]).assumed[0]
    assert "directed=True" in outcome(FRAMES["edges with a direction missing"])


def test_a_grid_of_expressions():
    frame = pd.DataFrame({"row": ["C", "D"], "C": ["b-c, b-c", "b, -c"], "D": ["-c, b", "0, 0"]})
    assert rtmx.Game(frame, set={"b": 5, "c": 2}).payoffs("DC") == [5, -2]


def test_the_axis_of_an_array_is_not_guessed_if_that_is_forbidden():
    array = np.arange(8.0).reshape(2, 2, 2)
    with pytest.raises(rtmx.InputError, match='player_axis="last"'):
        rtmx.Game(array, guess=False)
    assert rtmx.Game(array, guess=False, player_axis="first").payoffs([0, 0]) == [0, 4]


def ring(kind, *attributes):
    """With an edge listed twice, if the kind allows that."""
    graph = kind()
    for k, (u, v) in enumerate(["ab", "bc", "cd", "da", "ab"]):
        graph.add_edge(u, v, **{name: values[k] for name, values in attributes if values[k] is not None})
    return graph


NUMBERS, OTHERS = [1, 2.5, 3, 7, 2], [4, 1, 1, 2, 6]
ATTRIBUTES = [
    [], [("weight", NUMBERS)], [("value", NUMBERS)], [("Weight", NUMBERS)], [("zeta", NUMBERS)],
    [("value", [1, None, 3, None, 2])], [("value", ["1", "2.5", "1/3", "7", "2"])],
    [("weight", NUMBERS), ("value", OTHERS)], [("value", NUMBERS), ("strength", OTHERS)],
    [("year", [1999, 2000, 2001, 2002, 2003])], [("colour", list("rgbrg")), ("seen", [True] * 5)],
    [("path", [[1, 2]] * 5), ("value", NUMBERS)]]


@pytest.mark.parametrize("attributes", ATTRIBUTES)
@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_a_graph_has_the_outcome_of_its_file(kind, attributes):
    graph = ring(kind, *attributes)
    saved = rtmx.solve(json.dumps(nx.node_link_data(graph)).encode())
    result = rtmx.solve(graph)
    for name in "players", "g_star", "matrix", "assumed", "read_with":
        assert getattr(result, name) == getattr(saved, name)
    assert result.game.payoffs("CCCC") == saved.game.payoffs("CCCC")
    assert rtmx.sweep(graph)[0].g_star == result.g_star and rtmx.verify(graph, saved).verified


def test_value_is_a_weight_and_is_exact():
    graph = nx.Graph([(0, 1, {"value": F(1, 3)}), (1, 2, {"value": 0.1}), (2, 3, {"value": 10 ** 30 + 1}),
                      (3, 4, {"value": np.float32(0.1)})])
    tenth, large = F(3, 10), 3 * (10 ** 30 + 1)
    assert rtmx.Game(graph).payoffs("CCCCC") == [1, 1 + tenth, tenth + large, large + tenth, tenth]
    for weight in None, "weight":
        assert rtmx.Game(graph, weight=weight).payoffs("CCCCC") == [3, 6, 6, 6, 3]
        assert rtmx.Game(rtmx.Game(graph), weight=weight).payoffs("CCCCC") == [3, 6, 6, 6, 3]


def test_an_unknown_attribute_is_an_assumption_that_weight_settles():
    graph = ring(nx.Graph, ("zeta", NUMBERS))
    with pytest.warns(rtmx.Note, match="'zeta' is not taken for the weights"):
        result = rtmx.solve(graph, base="pd")
    assert len(result.assumed) == 1 and result.g_star == F(3, 5)
    assert pickle.loads(pickle.dumps(result)).assumed == result.assumed
    for guess in False, "no", np.False_:
        with pytest.raises(rtmx.InputError, match="forbids an assumption"):
            rtmx.solve(graph, guess=guess)
    assert rtmx.solve(graph, guess=True).assumed == result.assumed
    assert rtmx.solve(graph, weight=None, guess=False).assumed == []
    weighted = rtmx.solve(graph, weight="zeta", guess=False)
    assert weighted.g_star == rtmx.solve(graph, edges="source,target,zeta").g_star != result.g_star
    assert rtmx.verify(graph, weighted).verified


@pytest.mark.parametrize("name", ["source", "Target", "a,b", "2", 2, (1, 2), "", 'é"\n', "Weight", "x" * 200])
def test_any_attribute_can_be_named(name):
    graph = nx.Graph([("a", "b", {name: 5, "weight": 2})])
    assert rtmx.Game(graph, weight=name).payoffs("CC") == [15, 15]
    assert rtmx.Game(rtmx.Game(graph), weight=name).payoffs("CC") == [15, 15]
    assert rtmx.Game(graph).payoffs("CC") == [6, 6]


def test_a_graph_may_use_the_words_of_other_formats():
    graph = nx.Graph([("payoffs", "transitions", {"payoffs": "\0\ud800"})])
    assert rtmx.solve(graph).g_star == F(3, 4)


@pytest.mark.parametrize("value", [-1, float("nan"), float("inf")])
def test_a_bad_value_names_its_edge(value):
    graph = nx.Graph([("a", "b", {"value": 1}), ("b", (1, 2), {"value": value}), ("b", "c", {"value": 2})])
    with pytest.raises(rtmx.InputError, match=r"edge \('b', \(1, 2\)\)"):
        rtmx.solve(graph)


def test_inspect(tmp_path):
    frame = FRAMES["edges both ways"]
    frame.to_csv(tmp_path / "edges.csv", index=False)
    for source in frame, tmp_path / "edges.csv", rtmx.Game(frame):
        found = rtmx.inspect(source)
        assert [column.heading for column in found.columns] == list(frame.columns)
        assert found.readings[0].options == [] and found.readings[0].assumed == rtmx.solve(source).assumed != []
        assert ["--directed"] in [reading.options for reading in found.readings]
        assert [reading.assumed for reading in rtmx.inspect(source, directed=True).readings] == [[]]
    assert "rtmx solve frame.csv" in rtmx.inspect(frame, format="text")
    assert f"rtmx solve {tmp_path / 'edges.csv'}" in rtmx.inspect(tmp_path / "edges.csv", format="text")
    with pytest.raises(rtmx.InputError, match="no data"):
        rtmx.inspect(b"# nothing\n")
    with pytest.raises(rtmx.InputError, match="a generated game"):
        rtmx.inspect("cyclical", n=3)
    with pytest.raises(TypeError, match="no meaning for inspect"):
        rtmx.inspect(frame, margin=1)


def test_read_with_is_a_list_of_words():
    frame = FRAMES["edges both ways"]
    result = rtmx.solve(frame, c=3)
    assert result.read_with == json.loads(result.to_json())["read_with"] == rtmx.classify(frame, c=3).read_with
    assert {"--undirected", "3"} <= set(result.read_with)
    generated = rtmx.solve("cyclical", n=3)
    assert (generated.assumed, generated.read_with) == ([], None)


def test_a_derivation_says_what_was_assumed():
    graph = ring(nx.Graph, ("zeta", NUMBERS))
    found = rtmx.derive(graph, ("c", 2, 5), base="pd")
    assert found.assumed == rtmx.solve(graph).assumed != [] and "source,target" in found.read_with
    assert found.verify()


def test_costs(dilemma):
    costs = -np.array(dilemma)
    for game in TABLE.assign(r1=-TABLE.r1, r2=-TABLE.r2), costs, costs.astype(float), costs.tolist():
        result = rtmx.solve(game, costs=True)
        assert result.g_star == F(3, 4) and result.game.payoffs([1, 0]) == [4, 0]
        assert rtmx.verify(game, result).verified


def test_tally():
    table = TABLE.set_axis(LOG.columns, axis=1).assign(count=3)
    assert rtmx.Game(table, tally="sums").payoffs("CC") == [1, 1]
    log = pd.concat([table, table.assign(**{"payoff 1": 7, "count": 1})])
    assert rtmx.Game(log, tally="repeats").payoffs("CC") == [4, 3]
    assert rtmx.Game(log, tally="ignore").payoffs("CC") == [5, 3]


@pytest.mark.parametrize("good, bad", [("(a, 1)", "(b, 2)"), ("{x: 1}", "{x: 2}"), ("1,5", "2,5")])
def test_actions_that_two_players_share_are_labels(good, bad):
    result = rtmx.solve(TABLE.replace({"C": good, "D": bad}))
    assert (result.g_star, result.players, result.target) == (F(3, 4), ["a1", "a2"], [good, good])


def test_the_version_is_that_of_the_header(data):
    assert f'#define RTMX_VERSION "{rtmx.__version__}"' in Path(data.parent, "include/rtmx.h").read_text()
