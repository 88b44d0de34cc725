import numpy as np
import pytest
from markupsafe import Markup

from erpt.models.result import Estimates
from erpt.report import typeset
from erpt.report.answer.exhibits import answer
from erpt.report.answer.readings import answers
from erpt.report.answer.sentences import across_countries
from erpt.report.blocks import Table
from tests.report import made_up
from tests.report.made_up import svar


def words(*jobs):
    area = answer(made_up.results(*jobs)).areas[0]
    return " ".join(Markup(sentence.text).striptags() for sentence in area.sentences)


def table_text(*jobs):
    blocks = answer(made_up.results(*jobs)).blocks
    table = next(block for block in blocks if isinstance(block, Table))
    cells = [typeset.shown(cell) for row in table.rows for cell in row]
    return " ".join([*(f"{c.main} {c.band} {c.remark}" for c in cells), typeset.footnote(table)])


@pytest.mark.parametrize(
    ("first", "second", "phrase"),
    [
        (0.1, 0.3, "1.0% to 3.0% higher after one year"),
        (-0.1, -0.3, "1.0% to 3.0% lower after one year"),
        (-0.1, 0.3, "between 1.0% lower and 3.0% higher after one year"),
        (0.3, -0.1, "between 1.0% lower and 3.0% higher after one year"),
        (0.2, 0.201, "prices 2.0% higher after one year"),
    ],
)
def test_the_headline_follows_the_signs(first, second, phrase):
    jobs = svar("svarx/baseline/EA", first), svar("shock_dependent/baseline/EA", second)
    assert phrase in words(*jobs)


@pytest.mark.parametrize(
    ("first", "second", "width", "phrases"),
    [
        (
            0.1,
            0.3,
            0.01,
            ["euro-dollar SVAR lies wholly below that of the six", "none includes zero"],
        ),
        (0.3, 0.1, 0.01, ["six-shock SVAR lies wholly below that of the euro"]),
        (
            0.1,
            0.3,
            0.2,
            ["euro-dollar SVAR is lowest", "bands all overlap", "1 of the 2 excludes zero"],
        ),
        (
            0.3,
            0.1,
            0.5,
            ["six-shock SVAR is lowest", "span \N{MINUS SIGN}4.0% to 8.0%", "each includes zero"],
        ),
    ],
)
def test_agreement_follows_the_bands(first, second, width, phrases):
    text = words(
        svar("svarx/baseline/EA", first, width), svar("shock_dependent/baseline/EA", second, width)
    )
    assert [phrase for phrase in phrases if phrase not in text] == []


@pytest.mark.parametrize(("sign", "order"), [(1, ("Germany", "Spain")), (-1, ("Spain", "Germany"))])
def test_countries_are_ranked_by_their_estimates(sign, order):
    jobs = [
        svar(f"shock_dependent/baseline/{geo}", sign * x)
        for geo, x in [("DE", 0.1), ("FR", 0.2), ("ES", 0.3), ("EA", 0.9)]
    ]
    [sentence] = across_countries(answers(made_up.results(*jobs)))
    assert sentence.text.index(order[0]) < sentence.text.index(order[1])
    assert "3 countries" in sentence.text


@pytest.mark.parametrize(("start", "year", "long_run"), [("2000-Q1", 4, 19), ("2000-01", 12, 59)])
def test_horizons_follow_the_frequency(start, year, long_run):
    [reading] = answers(made_up.results(svar("svar/mine/PL", np.arange(80.0), start=start)))
    assert [value.estimate for value in reading.values] == [year, long_run]


def test_a_short_horizon_is_not_called_the_long_run():
    assert "long run" not in words(svar("svarx/baseline/EA", np.full(9, 0.1)))


def test_a_member_is_measured_against_the_euro():
    rows = Estimates(geo="DE", variable="hicp", shock="exchange_rate", horizon=4)
    for quantity, value in [("passthrough", 0.4), ("passthrough_corrected", 0.2)]:
        rows.add(quantity, value, 0.1, 0.5)
    corrected = made_up.job("shock_dependent/baseline/DE", rows)
    uncorrected = svar("pricing_chain/baseline/DE", 0.9, quantity="passthrough_impact")
    found = answers(made_up.results(corrected, uncorrected))
    assert [r.exchange_rate for r in found] == ["euro's effective rate", "own effective rate"]
    assert "prices 2.0% higher after one year, by the six-shock SVAR" in words(
        corrected, uncorrected
    )


def drifting(spec, year, shock="exchange_rate"):
    rows = Estimates(geo="DE", variable="hicp", period="2015-Q1")
    rows.add("passthrough", 0.01, 0.0, 0.02)
    rows.add("passthrough_cumulated", year, 0.0, 1.0, horizon=4)
    return made_up.job(f"tvp_dfx/{spec}/hicp", rows, given_shock=shock)


def test_the_factor_model_answers_with_its_cumulated_effect_pooled_over_the_shock():
    jobs = drifting("baseline", 0.3), drifting("shock_uncertainty", 0.2), drifting("latest", 0.1)
    found = answers(made_up.results(*jobs))
    assert [(r.year.estimate, r.latest, r.span) for r in found] == [
        (0.2, False, "2015-Q1 to 2019-Q4"),
        (0.1, True, "2015-Q1 to 2019-Q4"),
    ]


def test_another_shock_is_no_answer():
    assert answers(made_up.results(drifting("monetary", 0.3, shock="monetary"))) == []


def test_a_variant_does_not_stand_in_for_a_skipped_baseline():
    skipped = made_up.job("svarx/baseline/EA", status="skipped", reason="no data for gdp (EA)")
    text = table_text(skipped, svar("svarx/no_oil/EA", 0.77))
    assert "skipped" in text
    assert "7.7" not in text


def test_a_variant_alone_is_named():
    assert "Euro-dollar SVAR (no_oil)" in table_text(svar("svarx/no_oil/EA", 0.77))


def test_an_unbounded_set_shows_no_ratio():
    job = made_up.cvar("cvar/country/NL", {"nominal": (-54.8, -np.inf, np.inf)})
    for text in (words(job), table_text(job)):
        assert "not identified by the data" in text
        assert "548" not in text


def test_an_identified_equilibrium_has_its_own_level_and_stays_out_of_the_headline():
    sets = {"nominal": (-54.8, -np.inf, np.inf), "real": (0.7, 0.6, 0.8)}
    jobs = svar("svarx/baseline/EA", 0.1), made_up.cvar("cvar/country/EA", sets)
    assert "7.0" not in words(*jobs)
    for phrase in (
        "7.0 [6.0, 8.0] real shock (1 of 2 identified)",
        "68% posterior",
        "90% confidence",
    ):
        assert phrase in table_text(*jobs)


def test_a_users_own_price_answers_under_its_own_name_and_only_alone():
    rows = Estimates(geo="PL", variable="wages", shock="exchange_rate", horizon=4)
    rows.add("passthrough", 0.7, 0.6, 0.8)
    own = made_up.job("svar/mine/PL", rows)
    assert "leaves the series named wages 7.0% higher after one year" in words(own)
    assert "7.0" not in words(own, svar("shock_dependent/baseline/PL", 0.1))
