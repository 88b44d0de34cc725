# Leiva-Leon, Martinez-Martin and Ortega (2020), section 2.2 and appendix A.1.
baseline:
  title: The paper's model, on the median exchange rate shock
  units: [hicp, hicp_core, hicp_food, hicp_energy]
  shock: {source: svarx/baseline, name: exchange_rate}
  sample:
    start: 1995-Q1
    end: 2019-Q2
    # The euro area of 2019 without Slovakia, as in the paper.
    areas: [AT, BE, CY, DE, EE, EL, ES, FI, FR, IE, IT, LT, LU, LV, MT, NL, PT, SI]
    variables:
      inflation: {series: unit, adjust: true}
  describe:
    inflation: {series: unit, geo: EA, adjust: true}
  # The paper keeps 10,000 of 20,000 sweeps: too few for 400 effective draws of the factor.
  sweeps: 60000
  # These two factors mix faster.
  unit_effort: {hicp_core: 0.5, hicp_food: 0.5}
  burn_in: 0.1
  placebo: [hicp]
  # Core inflation comoves so little that the paper's prior on the noise makes the factor degenerate.
  robust_noise: [hicp_core]

shock_uncertainty:
  extends: baseline
  title: Pooled over posterior draws of the exchange rate shock
  shock_draws: 1000
  burn_in: 0.5

# With constant means, the factor follows the late joiners' disinflation until 2008, not the cycle.
detrended:
  extends: shock_uncertainty
  title: Each country's slow trend removed, pooled over draws of the shock
  # About the length of the paper's sample, and three times that of a long business cycle.
  trend_years: 25
  # Without its trends, core inflation comoves so little that the factor's early sign is open.
  reversals: true
  unit_effort: {hicp: 0.8, hicp_core: 1.7, hicp_energy: 0.8}

monetary:
  extends: baseline
  title: The median monetary policy shock in place of the exchange rate shock
  shock: {name: monetary}
  placebo: false

robust_noise:
  extends: baseline
  title: A weak prior on each country's own noise, which may be larger in some quarters
  units: [hicp]
  robust_noise: true
  sweeps: 40000
  placebo: false

latest:
  extends: detrended
  title: Today's euro members up to the newest data, without trends, pooled over draws of the shock
  shock: {source: svarx/latest}
  # With the paper's noise, the loadings absorb the dispersion of inflation in 2022 and 2023.
  robust_noise: true
  sample:
    end: null
    exclude: [{start: 2020-Q1, end: 2021-Q2}]
    areas: [AT, BE, BG, CY, DE, EE, EL, ES, FI, FR, HR, IE, IT, LT, LU, LV, MT, NL, PT, SI, SK]

no_surge:
  extends: latest
  title: As the latest, without the pandemic and the surge of inflation
  shock: {source: svarx/no_surge}
  placebo: false
  sample:
    exclude: [{start: 2020-Q1, end: 2023-Q2}]
