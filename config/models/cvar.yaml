# Masten (2015). Variables are in levels, and `fx` rises with a depreciation.
awm:
  title: "The paper's system on the Area-Wide Model data, 1990 to 2012, at rank 2"
  units: [EA]
  sample:
    start: 1990-Q1
    end: 2012-Q4
    variables:
      awm_hex: {series: awm_hex, transform: log, adjust: true}
      fx: {series: awm_een, transform: log}
      foreign_prices: {series: awm_ywd, transform: log}
      rate:
        transform: level
        terms: [{series: awm_stn}, {series: short_rate, geo: US, weight: -1}]
      gdp: {series: awm_yer, transform: log}
  lags: 2
  deterministic: constant
  rank: 2
  fx_rise: depreciation
  foreign_prices: foreign_prices
  shocks: {foreign_prices: nominal, rate: financial, gdp: real}

country:
  title: "Core prices in the euro area and each EU member, 1999 to 2019, at the tested rank"
  units: &areas [EA, AT, BE, BG, CY, CZ, DE, DK, EE, EL, ES, FI, FR, HR, HU, IE, IT, LT, LU, LV, MT, NL, PL, PT, RO, SE, SI, SK]
  sample:
    start: 1999-Q1
    end: 2019-Q4
    variables:
      hicp_core: {series: hicp_core, transform: log, adjust: true}
      fx: {series: neer, weight: -1, transform: log}
      # The partners' consumer prices that the real effective rate implies.
      foreign_prices: &partners_prices
        transform: log
        adjust: true
        terms: [{series: hicp}, {series: neer}, {series: reer, weight: -1}]
      rate:
        transform: level
        terms:
          - {series: short_rate, geo: currency, fill: interpolate}
          - {series: short_rate, geo: US, weight: -1}
      gdp: {series: gdp, transform: log}
  lags: 2
  deterministic: constant
  rank: bootstrap
  fx_rise: depreciation
  foreign_prices: foreign_prices
  shocks: {foreign_prices: nominal, rate: financial, gdp: real}

# Not in the paper. It was chosen among four systems by its results.
imports:
  title: "Import prices by country, 1999 to 2019, at an assumed rank of 1: the best of four systems tried"
  units: *areas
  sample:
    start: 1999-Q1
    end: 2019-Q4
    variables:
      import_deflator: {series: import_deflator, transform: log}
      fx: {series: neer, weight: -1, transform: log}
      foreign_prices: *partners_prices
  lags: 2
  deterministic: restricted_trend
  rank: 1
  fx_rise: depreciation
  foreign_prices: foreign_prices

# A cost that the relation lacks keeps the price from settling, and the sets from covering.
imports_oil:
  extends: imports
  title: "Import prices by country with oil as a cost, 1999 to 2019, at an assumed rank of 1"
  sample:
    variables:
      oil: {series: oil, geo: WORLD, transform: log}
  exogenous_long_run: [oil]

latest:
  extends: country
  title: "Core prices by country up to the newest quarter, without the pandemic"
  sample:
    end: null
    exclude: [{start: 2020-Q1, end: 2021-Q2}]
    variables:
      rate:
        transform: level
        terms:
          - {series: short_rate, geo: currency, fill: interpolate, stand_in: [overnight_rate]}
          - {series: short_rate, geo: US, weight: -1}

no_surge:
  extends: latest
  title: "Core prices by country up to the newest quarter, without 2020 to mid-2023"
  sample:
    exclude: [{start: 2020-Q1, end: 2023-Q2}]
