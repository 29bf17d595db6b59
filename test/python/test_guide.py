"""The examples of the guide, as they are printed."""

import doctest
import importlib.util
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
import rtmx

GUIDE = Path(__file__).resolve().parents[2] / "src" / "python" / "README.md"


class Wrapper:
    """Stands in for PettingZoo's, where that is not installed."""

    def __init__(self, env):
        self.env = env


@pytest.fixture(scope="module")
def names():
    """What the examples define, once each has printed what the guide says."""
    with pytest.MonkeyPatch.context() as patch:
        if not importlib.util.find_spec("pettingzoo"):
            for name in "pettingzoo", "pettingzoo.utils":
                patch.setitem(sys.modules, name, SimpleNamespace(BaseParallelWrapper=Wrapper))
        examples = doctest.DocTestParser().get_doctest(GUIDE.read_text(), {}, GUIDE.name, str(GUIDE), 0)
        assert doctest.DocTestRunner(verbose=False).run(examples, clear_globs=False).failed == 0
    return examples.globs


def test_every_block_is_an_example(names):
    blocks = GUIDE.read_text().split("```")[1::2]
    assert len(blocks) > 10 and all(block.startswith("python\n>>> ") for block in blocks)


@pytest.mark.parametrize("earned, paid", [({"ann": 4, "bob": 0}, {"ann": 3, "bob": 1}), ({"bob": 4}, {"bob": 3}),
                                          ({}, {})])
def test_the_wrapper_pays_floats_to_those_who_are_there(names, dilemma, earned, paid):
    env = SimpleNamespace(possible_agents=["ann", "bob"], step=lambda actions: (0, earned, 2, 3, 4))
    step = names["Contract"](env, rtmx.solve(dilemma)).step({})
    assert step == (0, paid, 2, 3, 4) and all(type(reward) is float for reward in step[1].values())
