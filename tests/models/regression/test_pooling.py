import numpy as np
import pytest

from erpt.models.regression.data import read_panel
from erpt.models.regression.fit import fit
from erpt.models.regression.lag import after_a_year, distributed_lag, response
from erpt.models.regression.paths import Response, outlook
from erpt.models.regression.pooling import Pool
from erpt.models.regression.projections import splits
from erpt.models.regression.spec import RegressionSpec
from tests.models.regression import twin
from tests.models.regression.panels import PLAIN, panel, rows

Z90 = 1.6449
SEEDS = [60, pytest.param(600, marks=pytest.mark.full_calibration)]


def arrays(seed, **settings):
    frame, truth = panel(seed, **settings)
    data = read_panel(frame, "cpi", PLAIN)
    return data, Pool.of(data), truth


def test_pooling_equals_brute_force():
    data, pool, _ = arrays(0, areas=12, size=0.3)
    own = after_a_year(data)
    sd = own.sd[:, 0]
    correlation = own.influence[..., 0] @ own.influence[..., 0].T / np.outer(sd, sd)
    target = np.where(np.eye(12), 1, (correlation.sum() - 12) / (12 * 11))
    covariance = (correlation + target) / 2 * np.outer(sd, sd)
    x = 2 + 4 * data.price.mean(axis=1)
    expected = twin.pooled(own.value[:, 0], covariance, x, np.arange(0.5, 1500) / 5000)
    np.testing.assert_allclose(np.squeeze(pool.shrink(own)), expected, atol=3e-4)


@pytest.mark.parametrize("seeds", SEEDS)
@pytest.mark.parametrize("size", [0.1, 0.3])
def test_bands_cover_and_pooling_helps(size, seeds):
    covered, errors, rejected = [], [], []
    for seed in range(seeds):
        data, pool, truth = arrays(seed, size=size)
        own, truth = response(data, distributed_lag(data), 16), truth[:, :16]
        mean, sd = pool.shrink(own)
        views = []
        for area in range(0, 27, 3):
            ours = Response.pooled(mean[area], sd[area], own.influence[area])
            true = Response(truth[area], np.zeros((1, 16)))
            ours, true = (outlook(path, data.fx[area], 4, 1, ()).held for path in (ours, true))
            views.append(np.abs(ours.mean - true.mean) < Z90 * ours.sd)
        inside = np.abs(mean - truth) < Z90 * sd
        own_inside = np.abs(own.value - truth) < Z90 * own.sd
        covered.append([*inside[:, [4, 8]].mean(axis=0), own_inside[:, 4].mean(), np.mean(views)])
        errors.append([np.mean((guess - truth)[:, 4] ** 2) for guess in (mean, own.value)])
        rejected += [split.difference.p_value(4) < 0.05 for split in splits(data, pool).values()]
    assert np.mean(covered, axis=0) == pytest.approx(0.90, abs=0.05)
    assert np.less(*np.mean(errors, axis=0))
    assert np.mean(rejected) <= 0.10


def test_a_planted_asymmetry_is_found_and_sized():
    found = []
    for seed in range(20):
        data, pool, _ = arrays(seed, size=0.4, asymmetry=1)
        found.append(splits(data, pool)["depreciation"])
    assert np.mean([s.difference.p_value(4) < 0.05 and s.difference.value > 0 for s in found]) > 0.8
    # Only depreciations pass through.
    inside, outside = np.mean([(s.inside.value, s.outside.value) for s in found], axis=0)
    assert abs(outside) < 0.2 * inside


@pytest.mark.parametrize("rises", [False, True])
def test_the_windows_find_a_rise_only_where_there_is_one(rises):
    frame = panel(7)[0]
    if rises:
        frame.iloc[44:] = panel(7, size=0.5)[0].iloc[44:]
    result = fit(frame, RegressionSpec())
    assert (rows(result, "rolling_p")["estimate"].item() < 0.05) == rises
    path = rows(result, "passthrough_rolling")
    assert path["period"].iloc[-1] == "2023-Q4"
    change = path["estimate"].iloc[-1] - path["estimate"].iloc[0]
    assert rows(result, "rolling_difference")["estimate"].item() == pytest.approx(change)


def test_the_placebo_finds_nothing_where_the_data_has_much():
    result = fit(panel(8, size=0.4)[0], RegressionSpec())
    assert rows(result, "passthrough", horizon=4)["estimate"].median() > 0.3
    assert abs(rows(result, "passthrough_placebo")["estimate"].median()) < 0.06
    zero, pooled = (
        rows(result, f"out_of_sample_{n}")["estimate"].item() for n in ("zero", "pooled")
    )
    assert pooled < zero
