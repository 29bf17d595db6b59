"""The commands, their options, and what a result gives."""

import io
import json
import warnings
from fractions import Fraction as F

import numpy as np
import pandas as pd
import pytest
import rtmx
from rtmx._options import texts


@pytest.mark.parametrize("command", ["solve", "classify", "apply", "verify", "sweep", "convert", "plot"])
def test_every_option_of_a_command_is_a_keyword(command, dilemma):
    arguments = [dilemma, rtmx.solve(dilemma)][:1 + (command == "verify")]
    assert {"player_axis", "threads"} <= rtmx.options(command).keys()
    assert getattr(rtmx, command)(*arguments, **dict.fromkeys(rtmx.options(command).keys() - {"game"}))
    with pytest.raises(rtmx.InputError, match="did you mean 'target'"):
        getattr(rtmx, command)(*arguments, traget="CC")


def test_errors_have_the_commands_words_in_pythons_spelling(dilemma):
    with pytest.raises(ValueError, match="concept= does not know 'best'"):
        rtmx.solve(dilemma, concept="best")
    with pytest.raises(TypeError, match="'welfare' has no meaning for solve"):
        rtmx.solve(dilemma, welfare="maximin")
    with pytest.raises(rtmx.InputError, match="weight has no meaning"):
        rtmx.solve(dilemma, weight="w")


def test_an_option_of_names_and_values_is_repeated():
    option = rtmx.Option("set", "text", (), "", "NAME=VALUE", "", "")
    assert texts(option, {"a": F(1, 3), "b": [1, 0.5]}) == texts(option, ["a=1/3", "b=1,0.5"]) == ["a=1/3", "b=1,0.5"]


def test_notes_are_warnings_unless_quiet(data):
    with pytest.warns(rtmx.Note, match="279 episodes"):
        rtmx.solve(data / "episodes.csv")
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert rtmx.solve(data / "episodes.csv", quiet=True).status == "optimal"


def test_what_a_result_gives(data, dilemma):
    none = rtmx.solve(data / "arbitrary.nfg", margin=4)
    assert (none.status, none.g_star, none.matrix, none.rewards) == ("infeasible", None, None, None)
    assert none.best_margin == F(18, 17) and none.worst is None
    assert rtmx.solve(data / "village.edges", base="pd").kappa == F(85, 37)
    bounded = rtmx.solve(data / "village-floats.edges", base="pd", within=1e-9)
    assert bounded.status == "bounded" and 0 < bounded.g_star_high - bounded.g_star_low <= F(1, 10 ** 9)
    paid = rtmx.solve(dilemma, lawyer={1: 2, 0: 1}, concept="nash")
    assert json.loads(paid.to_json())["options"]["lawyer"] == ["1", "2"]
    assert (paid.excess, paid.lawyer, paid.selfishness_level) == ([0, 0], [0, 0], F(1, 2))
    cooks = rtmx.solve(data / "too-many-cooks.nfg", target=["D", "C", "C"])
    assert cooks.report("csv").startswith("3/11,4/11,4/11\n") and "Gambit" in cooks.reading
    assert "g*          3/11" in str(cooks) and cooks.matrix[0] == [F(3, 11), F(4, 11), F(4, 11)]


def test_classify_and_apply_use_labels(dilemma):
    game = rtmx.Game({"payoffs": dilemma, "players": [(1,), "2"], "actions": [[2, 1], ["7", "8"]]})
    survey = rtmx.classify(game)
    assert (survey.dilemma, survey.equilibria, survey.dominant) == ("strict", [[1, "8"]], [[1], ["8"]])
    assert rtmx.solve(game, target=[1, "7"]).target == [1, "7"]
    after = rtmx.apply(game, exchange=0.9)
    assert not after.resolved and after.payoffs[0][1] == [F(2, 5), F(18, 5)]
    assert (after.deviation["player"], after.deviation["action"], after.deviation["gain"]) == ((1,), 1, F(3, 5))
    assert rtmx.Game(after).payoffs([2, "8"]) == after.payoffs[0][1]
    assert "Dilemma     strict" in rtmx.classify(game, format="text")


def test_apply_takes_a_matrix_in_any_form(data):
    game = rtmx.Game(data / "arbitrary.nfg")
    result = rtmx.solve(game)
    frame = pd.DataFrame(result.matrix, result.players, result.players).iloc[::-1, [1, 2, 0]]
    for matrix in None, result, result.matrix, result.shares, frame:
        after = rtmx.apply(game, matrix)
        assert after.resolved and after.rewards == result.rewards
    assert not rtmx.apply(game, np.eye(3)).resolved
    with pytest.raises(rtmx.InputError, match="^matrix"):
        rtmx.apply(game, np.eye(2))


def test_verify(data, dilemma, tmp_path):
    result = rtmx.solve(dilemma, margin=F(1, 10))
    (tmp_path / "saved.json").write_text(result.to_json())
    for saved in result, result.to_json(), json.loads(result.to_json()), tmp_path / "saved.json":
        assert rtmx.verify(dilemma, saved).options["margin"] == F(1, 10)
    with pytest.raises(rtmx.RejectedError, match="^result: it answers another question"):
        rtmx.verify(dilemma, result, margin=0)
    with pytest.raises(rtmx.RejectedError):
        rtmx.Result.from_json(rtmx.Game(data / "chicken.nfg"), result.to_json())
    assert rtmx.verify(None, rtmx.solve("tycoon", n=4)).verified
    assert rtmx.verify(data / "episodes.csv", rtmx.solve(data / "episodes.csv", symmetric=True)).verified


def test_a_sweep_gives_rows_for_pandas(dilemma):
    frame = pd.DataFrame(rtmx.sweep(["cyclical", "tycoon"], n=range(1, 4), c=np.array([2, 2.5])))
    assert len(frame) == 12 and (frame.status == "error").sum() == 4
    assert frame.iloc[-1][["game", "n", "c", "g_star"]].tolist() == ["tycoon", 3, F(5, 2), F(5, 9)]
    rows = rtmx.sweep(np.array(dilemma, float), tolerance="1/10..1/5:1/10", target=[0, 0])
    assert [row.worst_g_star for row in rows] == [F(7, 10), F(13, 20)]
    assert rtmx.sweep(game="cyclical", n=[2, 3], format="svg").startswith("<svg")
    with pytest.raises(rtmx.InputError, match="names of the actions"):
        rtmx.sweep("functional", n=[3], target=[1, 1, 1])


def test_the_other_commands(data, dilemma):
    assert np.load(io.BytesIO(rtmx.convert(dilemma, "npy"))).size == 8
    assert rtmx.solve(rtmx.convert(dilemma).encode()).g_star == F(3, 4)
    assert "Who pays whom" in rtmx.plot(dilemma, matrix=[[1, 0], [0, 1]])
    report = rtmx.formulas(n=[2, 3], c=3, d=1)
    assert (report.checked, report.mismatches) == (24, 0)
    rows = rtmx.solve_files([data / "chicken.nfg", "missing"])
    assert [(row.status, row.g_star) for row in rows] == [("optimal", F(2, 3)), ("error", None)]


def test_transfer(data):
    result = rtmx.solve(data / "too-many-cooks.nfg", target="DCC")
    names, after = result.players, [3, 4 + 6, 4 + 16]
    assert result.transfer([11, 22, 0]) == after and type(result.transfer([11, 22, 0])[0]) is F
    assert result.transfer([11.0, 22, 0]) == pytest.approx(after)
    assert result.transfer([[11, 22, 0]] * 2) == [after] * 2
    assert np.allclose(result.transfer(np.tile([11, 22, 0], (4, 5, 1))), np.tile(after, (4, 5, 1)))
    assert result.transfer({names[1]: 22, names[0]: 11}) == dict(zip(names, after))
    assert result.transfer({"c": 0, "b": 22, "a": 11}, players="a b c".split()) == dict(zip("abc", after))
    frame = pd.DataFrame([[11, 22, 0]], ["first"], names).iloc[:, [2, 0, 1]]
    assert np.allclose(result.transfer(frame).loc["first", names], after)
    assert np.allclose(result.transfer(frame.iloc[0])[names], after)
    for bad in [1, 2], np.zeros((3, 2)), {"nobody": 1}, [1, 2, "3"], 7:
        with pytest.raises(rtmx.InputError):
            result.transfer(bad)


def test_transfer_where_all_pay_all():
    result = rtmx.solve("public-goods", n=300)
    rewards = np.random.default_rng(0).integers(0, 99, (2, 300))
    assert np.allclose(result.transfer(rewards), rewards @ result.to_numpy())
    assert sum(result.transfer(rewards[0].tolist())) == rewards[0].sum()


def test_a_log_leads_with_its_range(data):
    log = str(data / "episodes.csv")
    result = rtmx.solve(log, quiet=True)
    assert result.range["s_star"][0] == F(546082, 10 ** 6) and "range of g* = (0.53" in repr(result)
    assert rtmx.sweep(log, margin=[0, 1], quiet=True)[0]["range_g_star_high"] == result.range["g_star"][1]
    assert rtmx.solve(log, confidence="none", quiet=True).range is None


def test_a_result_is_drawn_with_its_level_and_bottleneck(dilemma):
    assert "g* = 3/4" in rtmx.solve(dilemma).plot()
    star = rtmx.solve(game="tycoon", n=5)
    assert star.plot() == rtmx.plot(game="tycoon", n=5) and "Bottleneck" in star.plot()
    assert "from (payer)" in star.plot("matrix") and "g* = 3/7" in star.plot("schelling")
