"""The shipped specifications, on the simulated economy and on real data."""

from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd
import pytest

from erpt.models.regression.data import read_panel, used_columns
from erpt.models.regression.fit import fit
from erpt.models.regression.pooling import Pool
from erpt.models.regression.projections import splits
from erpt.series.sample import Sampler
from erpt.series.store import SeriesStore
from erpt.sources.collect import collect
from erpt.sources.demo import PRICES
from erpt.workflow.plan import load_plan
from tests.models.regression.panels import rows
from tests.shared_data import shared

UNITS = [job.unit for job in load_plan({"models": "regression"}).jobs.values()]


@cache
def sampler(data):
    return Sampler(SeriesStore(collect(load_plan({"data": data}).settings, 1)))


def prepared(name, data):
    job = load_plan({"models": name}).jobs[name]
    return sampler(data).build(job.sample, job.unit).frame, job.spec


@cache
def real(price):
    name, folder = ("world", "world") if price == "cpi" else ("baseline", "snapshot")
    return fit(*prepared(f"regression/{name}/{price}", str(shared(folder))))


def year(result, quantity):
    found = rows(result, quantity, horizon=4).set_index("geo")
    return found.assign(sd=(found["upper"] - found["estimate"]) / 0.99446)


def figure(result, quantity):
    return rows(result, quantity)["estimate"].item()


@pytest.mark.parametrize("price", UNITS)
def test_the_demos_passthrough_is_recovered_and_not_from_noise(price):
    frame, spec = prepared(f"regression/baseline/{price}", "demo")
    spec, truth = spec.model_copy(update={"checks": False}), PRICES[price].passthrough

    def recovers(sample):
        found = year(fit(sample, spec), "passthrough")
        assert len(found) == 28
        near = (found["estimate"] - truth).abs() < 3 * found["sd"]
        return near.all() and (found["lower"] > 0).all()

    assert recovers(frame)
    rates = frame.filter(like=".fx").columns
    frame[rates] = frame[rates].to_numpy()[np.random.default_rng(0).permutation(len(frame))]
    assert not recovers(frame)


# An independent implementation's: own estimate and error, pooled estimate and error.
REFERENCE = {
    ("hicp", "EA"): (0.013, 0.038, 0.042, 0.028),
    ("hicp", "DE"): (0.011, 0.069, 0.042, 0.034),
    ("hicp", "PL"): (0.156, 0.048, 0.125, 0.032),
    ("hicp", "HU"): (0.311, 0.110, 0.266, 0.068),
    ("import_deflator", "EA"): (0.400, 0.087, 0.334, 0.073),
    ("cpi", "TR"): (0.645, 0.276, 0.460, 0.167),
    ("cpi", "JP"): (0.087, 0.027, 0.050, 0.022),
}


@pytest.mark.parametrize(("price", "geo"), REFERENCE)
def test_reference_values(price, geo):
    own, pooled = (
        year(real(price), name).loc[geo, ["estimate", "sd"]].tolist()
        for name in ("passthrough_own", "passthrough")
    )
    expected = REFERENCE[price, geo]
    assert own == pytest.approx(expected[:2], abs=6e-4)
    # The reference shrinks the errors' correlations to zero, and we to their mean.
    assert pooled == pytest.approx(expected[2:], abs=0.15 * expected[3])


@pytest.mark.parametrize("price", ["hicp", "import_deflator", "cpi"])
def test_on_real_data_the_placebo_finds_nothing_and_pooling_predicts_best(price):
    result = real(price)
    assert figure(result, "placebo_miss") <= 0.15
    assert figure(result, "placebo_miss_own") <= 0.15
    for state in ("depreciation", "large_move", "high_inflation"):
        assert figure(result, f"placebo_reject_{state}") <= 0.10
    rivals = [figure(result, f"out_of_sample_{name}") for name in ("zero", "own")]
    assert figure(result, "out_of_sample_pooled") < min(rivals)


@pytest.mark.parametrize("price", ["hicp", "hicp_core", "hicp_food", "import_deflator", "cpi"])
def test_no_real_rate_is_taken_for_inverted(price):
    assert not [note for note in real(price).notes if note.kind == "doubt"]


@pytest.mark.parametrize("price", ["hicp", "hicp_energy"])
def test_the_splits_keep_their_size_on_independent_placebos(price):
    """Neighbouring rotations are much alike, so the share of them that rejects is noisy."""
    frame, spec = prepared(f"regression/baseline/{price}", str(shared("snapshot")))
    panel = read_panel(*used_columns(frame, spec), spec)
    pool, rng, periods = Pool.of(panel), np.random.default_rng(0), len(panel.periods)
    rejected = []
    for _ in range(600):
        starts = rng.integers(0, periods, periods // 12 + 1)
        order = (starts[:, None] + np.arange(12)).ravel()[:periods] % periods
        fx = np.where(np.isnan(panel.fx), np.nan, np.nan_to_num(panel.fx)[:, order])
        found = splits(replace(panel, fx=fx), pool).values()
        rejected.append([split.difference.p_value(4) < 0.05 for split in found])
    print(price, shares := np.mean(rejected, axis=0))
    assert len(shares) == 3
    assert (shares > 0).all()
    assert (shares <= 0.10).all()


def test_every_area_has_a_narrow_answer_and_an_outlook_with_the_pandemics_moves():
    result = real("hicp")
    assert 1.645 * year(result, "passthrough")["sd"].median() < 0.08
    answer = result.tables["answer"].query("months == 12")
    assert len(answer) == 28
    assert set(answer["start"]) == {"2003-Q1"}
    slopes = rows(result, "euro_slope").set_index("geo")["estimate"]
    assert slopes[["DE", "FR", "IT", "ES"]].tolist() == pytest.approx(
        [0.57, 0.53, 0.54, 0.43], abs=0.03
    )

    neer = pd.read_csv(shared("snapshot/neer.csv")).query("geo == 'PL' and period >= '2015'")
    moves = -100 * np.diff(np.log(neer["value"].to_numpy().reshape(-1, 3).mean(axis=1)))
    path = rows(result, "passthrough", geo="PL")["estimate"].to_numpy()
    level = np.convolve(moves, np.pad(path, (0, len(moves)), "edge"))[: len(moves)]
    past = result.tables["outlook"].query("geo == 'PL' and kind == 'past'")
    # Here the path is cut off at two years, when it has all but settled.
    np.testing.assert_allclose(past["estimate"], (level[4:] - level[:-4])[-12:], atol=0.1)
