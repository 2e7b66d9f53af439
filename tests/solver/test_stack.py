import numpy as np
import pytest

from slugcorr import Well
from slugcorr.solver.grid import Layout
from slugcorr.solver.stack import SteadyStack
from slugcorr.solver.steady import SteadyFlow

FACES = (2.0, 4.0, 5.0, 5.3, 6.0, 7.5, 12.0)
WELLS = Well("tube", 5, 5, 0.09), Well("piezometer", 5, 6, 0.1, 0.2), Well("screen", 4, 7.5, 0.05, 0.15)  # fmt: skip


@pytest.mark.parametrize("top", ["closed", "fixed_head"])
@pytest.mark.parametrize("decades", [1, 3])
def test_a_stack_gives_what_its_wells_give_alone(top, decades):
    k = 10 ** np.random.default_rng(decades).uniform(-6 - decades, -6 + decades, 7)
    layouts = [Layout(well, FACES, 30, top, lumped=True) for well in WELLS]
    flows, shares = SteadyStack(layouts, [1, 0, 1], 7, 0.3).solve(k)
    for i, first in enumerate([1, 0, 1]):
        flow, own = SteadyFlow(layouts[i], 0.3).solve(k[first : first + 6])
        assert flows[i] == pytest.approx(flow, rel=1e-6, abs=0)
        assert shares.toarray()[i, first : first + 6] == pytest.approx(own, rel=1e-3, abs=1e-6)
