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
  burn_in: 0.1
  # Core inflation comoves so little that the paper's prior on the noise makes the factor degenerate.
  robust_noise: [hicp_core]

shock_uncertainty:
  extends: baseline
  title: Pooled over posterior draws of the exchange rate shock
  shock_draws: 1000
  burn_in: 0.5

monetary:
  extends: baseline
  title: The median monetary policy shock in place of the exchange rate shock
  shock: {name: monetary}

robust_noise:
  extends: baseline
  title: A weak prior on each country's own noise, which may be larger in some quarters
  units: [hicp]
  robust_noise: true

latest:
  extends: shock_uncertainty
  title: Today's euro members up to the newest data, pooled over draws of the shock
  shock: {source: svarx/latest}
  # With the paper's noise, the loadings absorb the dispersion of inflation in 2022 and 2023.
  robust_noise: true
  sample:
    end: null
    exclude: [{start: 2020-Q1, end: 2021-Q2}]
    areas: [AT, BE, BG, CY, DE, EE, EL, ES, FI, FR, HR, IE, IT, LT, LU, LV, MT, NL, PT, SI, SK]
