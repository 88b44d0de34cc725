# Leiva-Leon, Martinez-Martin and Ortega (2020), equation 11.
baseline:
  extends: tvp_dfx/baseline
  title: One regression for each country, on the median exchange rate shock
  sweeps: 20000
  unit_effort: null
  burn_in: 0.5
  placebo: false
  robust_noise: false
  describe: null

shock_uncertainty:
  extends: baseline
  title: One regression for each country, pooled over draws of the exchange rate shock
  shock_draws: 1000
