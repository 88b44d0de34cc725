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
      import_price: null # holds its place in the order, for `import_prices`
      ppi: {series: ppi_total, stand_in: [ppi], transform: log_annual}
      hicp: {series: hicp, transform: log_annual}
      rate: {series: short_rate, fill: interpolate, transform: level}
  # Openness, and real exchange rates against the euro area, for the paper's Table 2.
  describe:
    openness:
      transform: level
      terms: [{series: import_share}, {series: export_share}]
    rer_ppi:
      transform: log_annual
      terms:
        - {series: fx_eur}
        - {series: ppi_total, stand_in: [ppi], geo: EA}
        - {series: ppi_total, stand_in: [ppi], weight: -1}
    rer_hicp:
      transform: log_annual
      terms: [{series: fx_eur}, {series: hicp, geo: EA}, {series: hicp, weight: -1}]
  prices: [ppi, hicp]
  fx_rise: depreciation
  lags: 3

# The paper's seven variables. Published import prices start later than its unit values.
import_prices:
  extends: baseline
  title: With import prices, for the countries and months that have them
  sample:
    variables:
      import_price: {series: import_price, transform: log_annual}
  describe: null
  prices: [import_price, ppi, hicp]
  draws: 9000

exogenous_oil:
  extends: baseline
  title: With a world oil price that no country moves
  describe: null
  exogenous: {oil: [0, 1, 2, 3]}

since_2008:
  extends: baseline
  title: From 2008 on
  sample:
    start: 2008-01
  draws: 9000 # tau mixes more slowly in a short sample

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

no_surge:
  extends: latest
  title: To the newest month, without 2020 to mid-2023 and its base effects
  sample:
    exclude: [{start: 2020-01, end: 2023-06}]
  describe: null
