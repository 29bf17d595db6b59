"""Games from lists, arrays, functions and files."""

import json
import sys
import warnings
from decimal import Decimal
from fractions import Fraction as F

import numpy as np
import pytest
import rtmx


def test_a_plain_game_gives_fractions_and_no_warning(dilemma):
    for game in dilemma, np.array(dilemma), np.array(dilemma, float):
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            result = rtmx.solve(game)
        assert (result.status, result.s_star, result.g_star) == ("optimal", F(3, 4), F(3, 4))
        assert result.matrix == [[F(3, 4), F(1, 4)], [F(1, 4), F(3, 4)]]
        assert (result.players, result.target, result.rewards, result.dilemma) == ([0, 1], [0, 0], [3, 3], "strict")
        assert result.verify() and json.loads(result.to_json())["g_star"] == "3/4"


@pytest.mark.parametrize("given, meant", [
    (0.1, F(1, 10)), (np.float32(0.1), F(1, 10)), (np.float16(0.1), F(1, 10)), (np.float32(1e-20), F(1, 10 ** 20)),
    (F(1, 3), F(1, 3)), (Decimal("1E+3"), 1000), ("2/7", F(2, 7)), (np.uint64(2 ** 64 - 1), 2 ** 64 - 1),
    (5e-324, F(5, 10 ** 324)), pytest.param(-7 ** 9000, -7 ** 9000, id="long")])
def test_a_payoff_keeps_its_value(given, meant):
    limit = getattr(sys, "get_int_max_str_digits", int)()
    assert rtmx.Game([[[given, 3], [0, 4]], [[4, 0], [1, 1]]]).payoffs([0, 0]) == [meant, 3]
    assert rtmx.Game.from_function([1, 2], lambda profile: (given, 3)).payoffs([0, 1]) == [meant, 3]
    assert getattr(sys, "get_int_max_str_digits", int)() == limit


def test_an_answer_may_have_more_digits_than_python_converts():
    big = 7 ** 9000
    result = rtmx.solve([[[big, big], [0, big + 1]], [[big + 1, 0], [1, 1]]])
    assert result.g_star == F(big, big + 1) and repr(result).startswith("<rtmx.Result: optimal")
    assert sum(result.certificate["players"]) == 1


@pytest.mark.parametrize("bad, said", [
    (True, "is a bool"), (np.True_, "is a bool"), (float("nan"), "not finite"), (Decimal("Infinity"), "not finite"),
    (None, "NoneType"), (1j, "complex"), ([1], "is a list"), ("3\0", "NUL")])
def test_a_bad_payoff_is_named_with_its_place(bad, said):
    with pytest.raises(rtmx.InputError, match=r"payoffs\[1\]\[0\]\[1\]: .*" + said):
        rtmx.solve([[[3, 3], [0, 4]], [[4, bad], [1, 1]]])


LOOP: list = []
LOOP.append(LOOP)


@pytest.mark.parametrize("game", [
    [], [[]], [1, 2], [[[3, 3], [0, 4]], [[4, 0]]], [[["x", 3], [0, 4]], [[4, 0], [1, 1]]], LOOP, 7, None, {}, b"",
    "no such file", "a\0b", np.zeros(()), np.zeros((0, 2, 2)), np.zeros((2, 2, 2), bool), np.full((2, 2, 2), np.nan),
    np.zeros((2, 2, 2), complex), np.ma.masked_equal(np.arange(8).reshape(2, 2, 2), 3), np.zeros((3, 4, 5))])
def test_what_is_no_game_is_refused(game):
    with pytest.raises(rtmx.InputError):
        rtmx.solve(game)


@pytest.mark.parametrize("change", [
    lambda a: a, np.asfortranarray, lambda a: a.astype(">f8"), lambda a: a.astype("f4"), lambda a: a.astype(object),
    lambda a: a.astype(str), lambda a: np.repeat(a, 2, 0)[::2], lambda a: np.moveaxis(a, -1, 0)])
def test_any_layout_of_an_array_is_the_same_game(change):
    tenths = np.random.default_rng(0).integers(-99, 99, (3, 4, 2))
    game = rtmx.Game(change(tenths / 10))
    assert all(game.payoffs(at) == [F(int(x), 10) for x in tenths[at]] for at in np.ndindex(3, 4))


def test_doubles_are_read_again_without_loss():
    array = np.random.default_rng(0).normal(size=(2, 3, 2)) * [1e-300, 1e300]
    again = rtmx.Game(rtmx.Game(array), tolerance=1)
    assert all(again.payoffs(at) == [F(repr(x)) for x in array[at].tolist()] for at in np.ndindex(2, 3))


def test_an_axis_in_doubt_is_asked_about_or_noted(dilemma):
    first = np.moveaxis(np.array(dilemma, float), -1, 0).copy()
    for game in first, first.tolist():
        with pytest.raises(rtmx.InputError, match="player_axis"):
            rtmx.solve(game)
        assert rtmx.solve(game, player_axis="first").g_star == F(3, 4)
    with pytest.warns(rtmx.Note, match="player_axis") as notes:
        rtmx.Game(np.arange(8.0).reshape(2, 2, 2))
    assert notes[0].filename == __file__


def test_a_game_does_not_follow_its_array(dilemma):
    array = np.array(dilemma, float)
    game = rtmx.Game(array)
    array[:] = 0
    assert rtmx.solve(game, tolerance=F(1, 10)).worst.g_star == F(7, 10)


def test_one_matrix_is_a_symmetric_game_or_a_network():
    for make in list, np.array:
        assert rtmx.solve(make([[3, 0], [4, 1]]), symmetric=True).g_star == F(3, 4)
        assert rtmx.solve(make([[0, 2, 0], [2, 0, 1], [0, 1, 0]]), input="adjacency").g_star == F(3, 5)
    assert rtmx.solve([[F(3, 7), 0], [F(4, 7), F(1, 7)]], symmetric=True).g_star == F(3, 4)


def test_pooled_actions_still_count_from_0(dilemma):
    for game in dilemma, np.array(dilemma, float):
        assert rtmx.solve(game, symmetric=True).target == [0, 0]


def test_a_string_may_have_a_half_width():
    result = rtmx.solve([[["3 ± 0.1", "3 ± 0.1"], [0, "4 +- 0.2"]], [["4 +- 0.2", 0], [1, 1]]])
    assert (result.g_star, result.worst.g_star, result.confidence) == (F(3, 4), F(29, 42), None)


def test_a_function_is_called_once_for_each_profile():
    seen = []

    def payoffs(profile):
        seen.append(profile)
        return [own + F(2 * (3 - sum(profile)), 3) for own in profile]

    result = rtmx.solve(rtmx.Game.from_function([2, 2, 2], payoffs))
    assert sorted(seen) == list(np.ndindex(2, 2, 2))
    assert result.g_star == rtmx.solve("public-goods", n=3).g_star == F(2, 3)


def test_a_function_may_have_labels(dilemma):
    game = rtmx.Game.from_function([["D", "C"]] * 2, lambda p: dilemma[p[0] == "D"][p[1] == "D"], players=[1, "1"])
    assert game.payoffs({"1": "C", 1: "D"}) == [4, 0]
    assert rtmx.solve(game).target == ["C", "C"] and rtmx.solve(game).shares[1, "1"] == F(1, 4)


@pytest.mark.parametrize("error", [ZeroDivisionError("mine"), KeyboardInterrupt(), StopIteration()])
def test_what_a_function_raises_is_passed_on(error):
    def payoffs(profile):
        raise error

    with pytest.raises(type(error)) as raised:
        rtmx.Game.from_function([2, 2], payoffs)
    assert raised.value is error


@pytest.mark.parametrize("actions, returned", [
    ([2, 2], [1]), ([2, 2], [1, 2, 3]), ([2, 2], None), ([2, 2], "12"), ([2, 2], {0: 1, 1: 2}), ([2], [1]),
    ([2, 0], [1, 1]), ([2, 2 ** 32 + 2], [1, 1]), ([2] * 40, [1] * 40), ([2, 2.5], [1, 1])])
def test_a_bad_function_is_refused(actions, returned):
    with pytest.raises(rtmx.InputError):
        rtmx.Game.from_function(actions, lambda profile: returned)


@pytest.mark.parametrize("profile", [[0], [0, 0, 0], [0, 2], [0, -1], [0, 2 ** 32], [0, "x"], None, {0: 0}])
def test_a_profile_is_checked_before_the_library_sees_it(dilemma, profile):
    with pytest.raises(rtmx.InputError):
        rtmx.Game(dilemma).payoffs(profile)


def test_fees_and_the_status_quo():
    result = rtmx.solve([[[12, 2], [9, 3]], [[13, 0], [10, 1]]], fees="least", status_quo=[1, 1], margin="5%")
    assert result.status_quo == [1, 1] and result.status_quo_survives is False
    assert result.final_rewards == [10, 4] and sum(result.fees) == 0 and result.worse_off == []
    assert rtmx.solve(result.game).worse_off == [0]
