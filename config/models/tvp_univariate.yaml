# Leiva-Leon, Martinez-Martin and Ortega (2020), equation 11.
baseline:
  extends: tvp_dfx/baseline
  title: One regression for each country, on the median exchange rate shock
  sweeps: 20000
  burn_in: 0.5
  robust_noise: false
  describe: null
