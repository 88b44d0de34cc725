"""The manual's monetary shock, on Jarocinski and Karadi's series."""

import re

import pandas as pd
import pytest
import statsmodels.api as sm
import yaml

from erpt.workflow.local import prepare
from tests.models.svar.economy import select
from tests.shared_data import ROOT, shared


def test_the_surprises_are_a_weak_instrument_for_the_exchange_rate(tmp_path, monkeypatch):
    rows = pd.read_csv(shared("oracles/monetary_surprises.csv")).query("series == 'jk_mp_median'")
    year, month = rows.period.str.split("-", expand=True).astype(int).to_numpy().T
    as_published = {"year": year, "month": month, "MP_pm": 0.0, "MP_median": rows.value}
    pd.DataFrame(as_published).to_csv(tmp_path / "shocks_ecb_mpd_me_m.csv", index=False)
    page, data = (ROOT / "docs/monetary-surprises.md").read_text(), str(shared("snapshot"))
    settings = yaml.safe_load(re.search(r"```yaml\n(.*?)```", page, re.DOTALL)[1])
    monkeypatch.chdir(tmp_path)
    job = prepare("svar/surprises/EA", data=data, effort=0.1, **settings)
    result = job.fit()

    residuals = sm.tsa.VAR(job.sample.drop(columns="surprise")).fit(12).resid
    instrument = sm.add_constant(job.sample.surprise.loc[residuals.index])
    strengths = [sm.OLS(residuals[name], instrument).fit().fvalue for name in ("rate", "fx")]
    found = select(result, "first_stage_f").set_index("variable").estimate[["rate", "fx"]]
    assert found.tolist() == pytest.approx(strengths)
    assert "| three-month | effective | {:.1f} | {:.1f} |".format(*strengths) in page
    assert any("instrument is weak" in note for note in result.notes)
    year = select(result, "passthrough_impact", horizon=12).iloc[0]
    assert year.lower < 0 < 1 < year.upper
    ratio, impact = (select(result, q, horizon=0) for q in ("passthrough", "passthrough_impact"))
    assert (ratio.lower.item(), ratio.upper.item()) == (impact.lower.item(), impact.upper.item())
