import numpy as np
import pytest

from erpt.core.arrays import generators
from erpt.models.tvp_dfx import sampler
from erpt.models.tvp_dfx.state import Data, State
from tests.models.tvp_dfx import twin
from tests.models.tvp_dfx.geweke import PRIORS


@pytest.mark.parametrize("noise", PRIORS)
@pytest.mark.parametrize("n", [3, 10])
def test_sweeps_equal_the_plain_twin(n, noise):
    y, shock = twin.ragged(np.random.default_rng(n), 31, n)
    data = Data.of(y, shock)
    state = State.start(data, np.random.default_rng(1))
    plain = twin.unpadded(state, n)

    (rng,), (same_rng,) = generators(2, 1), generators(2, 1)
    sampler.advance(data, PRIORS[noise], sampler.Work.of(data), state, np.nan_to_num(shock), rng, 6)
    for sweep in range(6):
        twin.factor_sweep(same_rng, PRIORS[noise], y, shock, plain, sweep)

    for name, fast in twin.unpadded(state, n).items():
        np.testing.assert_allclose(fast, plain[name], rtol=1e-6, atol=1e-8, err_msg=name)
