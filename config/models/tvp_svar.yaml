# Leiva-Leon, Martinez-Martin and Ortega (2020), appendix A.2.3, with the signs of equation 4.
baseline:
  title: Drifting coefficients and stochastic volatility, without oil prices
  units: [EA]
  compare_with: [svarx/baseline, svarx/no_oil]
  sample:
    start: 1995-Q1
    end: 2019-Q2
    variables:
      gdp: {series: gdp}
      hicp: {series: hicp, adjust: true}
      rate:
        transform: level
        terms:
          - {series: shadow_rate_krippner, geo: EA, stand_in: [short_rate]}
          - {series: shadow_rate_krippner, geo: US, stand_in: [short_rate], weight: -1}
      fx: {series: fx_eur, geo: US}
      relative_gdp:
        terms: [{series: gdp}, {series: gdp, geo: US, weight: -1}]
  lags: 2
  prices: [hicp]
  fx_rise: appreciation
  # The paper's 10,000 sweeps, of which 1,000 are dropped, shared among four chains.
  draws: 9000
  burn_in: 250
  keep: 2000
  shocks:           [supply, demand, monetary, exchange_rate, global_demand]
  restrictions:
    short_run:
      table:
        gdp:          "+       +        -            .              +"
        hicp:         "-       +        -            -              +"
        rate:         "-       +        +            -              -"
        fx:           "-       +        .            +              ."
        relative_gdp: "+       +        -            .              -"
