# Nalban (2015), sections 2 to 4. The order of the variables is the Cholesky order.
baseline:
  title: Four central European countries, 2001 to mid-2014
  units: [CEE]
  sample:
    frequency: M
    start: 2001-01
    end: 2014-06
    areas: [RO, CZ, HU, PL]
    variables:
      oil: {series: oil, geo: WORLD, transform: log_annual}
      industrial_production: {series: industrial_production, transform: log_annual}
      fx: {series: fx_eur, transform: log_annual}
      import_price: {series: import_price, transform: log_annual, optional: true}
      ppi: {series: ppi, transform: log_annual}
      hicp: {series: hicp, transform: log_annual}
      rate: {series: short_rate, fill: interpolate, transform: level}
  # Real exchange rates against the euro area, for the paper's Table 2.
  describe:
    rer_ppi:
      transform: log_annual
      terms: [{series: fx_eur}, {series: ppi, geo: EA}, {series: ppi, weight: -1}]
    rer_hicp:
      transform: log_annual
      terms: [{series: fx_eur}, {series: hicp, geo: EA}, {series: hicp, weight: -1}]
  prices: [import_price, ppi, hicp]
  fx_rise: depreciation
  lags: 3

since_2008:
  extends: baseline
  title: From 2008 on
  sample:
    start: 2008-01

no_rate:
  extends: baseline
  title: Without the interest rate
  sample:
    variables:
      rate: null

latest:
  extends: baseline
  title: To the newest month, without the pandemic and its base effects
  sample:
    end: null
    exclude: [{start: 2020-01, end: 2021-06}]
