"""Formulas in a parameter."""

import json
import math
import pickle
from fractions import Fraction

import pytest
import sympy

import rtmx

SQUARE = [[[3, 3], [0, "2 + x^2"]], [["2 + x^2", 0], [1, 1]]]


def test_a_ratio_gives_the_papers_formula():
    found = rtmx.derive("tycoon", "c/d=1..inf", n=5)
    assert found.g_star_pieces == [rtmx.Piece(1, None, "c/(c + 4*d)", (0, 1), (4, 1), None)]
    assert (found.parameter, found.optimum_at, found.g_star(7)) == ("c/d", 2, Fraction(7, 11))
    c, d = sympy.symbols("c d")
    assert sympy.sympify(found.g_star_pieces[0].formula) == c / (c + 4 * d)
    assert "g* = c/(c + 4*d)    for c/d > 1" in str(found)
    assert found.verify() and rtmx.verify(None, found).verified


@pytest.mark.parametrize("game, vary", [(SQUARE, "x=-inf..inf"), ("arbitrary.nfg", "margin=-inf..inf")])
def test_sympy_reads_each_formula_as_its_coefficients(data, game, vary):
    found = rtmx.derive(data / game if isinstance(game, str) else game, vary)
    x = sympy.Symbol(found.parameter)
    pieces = [piece for piece in found.s_star_pieces + found.g_star_pieces if piece.formula]
    assert len(pieces) > 4
    for piece in pieces:
        top, bottom = (sympy.Poly(part[::-1], x) for part in (piece.numerator, piece.denominator))
        assert sympy.cancel(sympy.sympify(piece.formula) - top.as_expr() / bottom.as_expr()) == 0
        assert sympy.gcd(top, bottom) == 1


def test_levels_are_those_of_solve_beside_a_root():
    found = rtmx.derive(SQUARE, ("x", 0, None), target=[0, 0])
    root = found.g_star_pieces[0].high
    assert root.polynomial == (-2, 0, 1) and float(root) == math.sqrt(2)
    below = Fraction(math.isqrt(2 * 10**60), 10**30)
    for x in (1, below, below + Fraction(1, 10**30), Fraction(19, 10)):
        solved = rtmx.solve([[[3, 3], [0, 2 + x * x]], [[2 + x * x, 0], [1, 1]]], target=[0, 0])
        assert (found.s_star(x), found.g_star(x)) == (solved.s_star, solved.g_star)
    with pytest.raises(rtmx.InputError, match="not inside"):
        found.g_star(0)


def test_a_break_has_its_own_level():
    found = rtmx.derive([[["3*x^2", "3*x^2"], ["0/(x - 1)", "4*x^2"]], [["4*x^2", 0], ["x^2", "x^2"]]], "x=-1..2")
    assert [found.g_star(x) for x in ("-1e-40", 0, 1, 1.5)] == [Fraction(3, 4), 1, None, Fraction(3, 4)]


def test_verify_takes_the_json_and_rejects_a_forgery():
    found = rtmx.derive(SQUARE, {"x": (1, 2)})
    said = json.loads(found.to_json())
    assert rtmx.verify(SQUARE, said, vary=("x", 1, 2)).verified
    with pytest.raises(rtmx.RejectedError, match="vary= differs"):
        rtmx.verify(SQUARE, found, vary=("x", 1, math.inf))
    said["g_star_pieces"][0]["formula"] = "1/2"
    with pytest.raises(rtmx.RejectedError, match="formula"):
        rtmx.verify(SQUARE, said)


def test_sympy_payoffs_and_symbols():
    b, c = sympy.symbols("b c")
    donation = [[[b - c, b - c], [-c, b]], [[b, -c], [0, 0]]]
    found = rtmx.derive(donation, (b, 2, sympy.oo), set={"c": 2})
    assert [piece.formula for piece in found.g_star_pieces] == ["b/(b + 2)"]
    assert rtmx.verify(donation, found).verified


def test_a_game_frees_the_parameter_that_varies():
    game = rtmx.Game([[["b - c", "b - c"], ["-c", "b"]], [["b", "-c"], [0, 0]]], set={"b": 5, "c": 2})
    found = rtmx.derive(game, "b=2..inf")
    assert found.g_star(5) == rtmx.solve(game).g_star == Fraction(5, 7)
    assert found.verify() and rtmx.verify(game, found).verified


def test_notes_point_at_the_caller(data):
    with pytest.warns(rtmx.Note) as caught:
        rtmx.derive(data / "village.edges", "c/d=1..inf")
    assert {note.filename for note in caught} == {__file__}


def test_it_shows_pickles_and_takes_formats():
    found = pickle.loads(pickle.dumps(rtmx.derive(SQUARE, "x=1..2")))
    assert found.verify() and repr(found) == "<rtmx.Derivation in x: g* has 2 pieces>"
    assert "1 &lt; x" in found._repr_html_() and found.plot() in found._repr_html_()
    assert rtmx.derive(SQUARE, "x=1..2", format="latex") == found.to_latex()
    with pytest.raises(rtmx.InputError, match="vary"):
        rtmx.derive(SQUARE)
    with pytest.raises(rtmx.InputError, match="one parameter"):
        rtmx.derive(SQUARE, ("x", 1))
