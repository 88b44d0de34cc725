import numpy as np
import pytest

from erpt.core.arrays import generators
from erpt.models.tvp_dfx import sampler
from erpt.models.tvp_dfx.reversal import reverse_starts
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


def test_reversals_equal_the_plain_twin():
    rng = np.random.default_rng(0)
    y, shock = twin.ragged(rng, 31, 3)
    data = Data.of(0.3 * y, shock)
    state, work = State.start(data, rng), sampler.Work.of(data)
    state.common.factor[:], state.countries.weight[:] = rng.normal(size=31), rng.uniform(0.5, 2, 31)
    state.countries.drift_precision[:] = 2, 5, 9
    plain = twin.unpadded(state, 3)

    (rng,), (same_rng,) = generators(2, 1), generators(2, 1)
    for _ in range(3):
        reverse_starts(rng, data, state, np.nan_to_num(shock), work.messages)
        assert twin.reverse_starts(same_rng, 0.3 * y, shock, plain) > 2
        np.testing.assert_array_equal(state.common.factor, plain["factor"])
