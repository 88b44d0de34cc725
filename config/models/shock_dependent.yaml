# Comunale and Kunovac (2017), section 5 and appendices A.1 to A.3.
baseline:
  title: The paper's model, with six shocks identified by signs and zeros
  units: [EA, DE, FR, IT, ES]
  sample:
    start: 1992-Q1
    end: 2016-Q2
    variables:
      gdp: {series: gdp}
      hicp: {series: hicp, adjust: true}
      rate:
        transform: level
        terms:
          - {series: shadow_rate_wuxia, geo: EA, stand_in: [overnight_rate, short_rate]}
          - {series: shadow_rate_wuxia, geo: US, stand_in: [overnight_rate, short_rate], weight: -1}
      fx: {series: neer}
      import_deflator: {series: import_deflator}
      foreign_prices:
        series: export_deflator
        # Percent. The European Commission's competitiveness weights, mean of 1998 to 2013.
        partners:
          EA: {US: 19, UK: 18, CH: 6, SE: 4, PL: 4, CZ: 3, DK: 2, HU: 2, "NO": 2}
          DE: {US: 11, UK: 9, CH: 3, SE: 2, PL: 3, CZ: 2, DK: 2, HU: 1, "NO": 1, FR: 11, IT: 8, ES: 5, NL: 5, BE: 4, AT: 5, PT: 1}
          FR: {US: 10, UK: 10, CH: 3, SE: 2, PL: 1, CZ: 1, DK: 1, HU: 1, "NO": 1, DE: 17, IT: 10, ES: 8, NL: 5, BE: 4, AT: 1, PT: 1}
          IT: {US: 11, UK: 7, CH: 3, SE: 1, PL: 2, CZ: 1, DK: 1, HU: 1, "NO": 1, DE: 16, FR: 13, ES: 6, NL: 3, BE: 3, AT: 2, PT: 1}
          ES: {US: 7, UK: 9, CH: 1, SE: 1, PL: 1, CZ: 1, DK: 1, "NO": 1, DE: 13, FR: 18, IT: 9, NL: 4, BE: 3, AT: 1, PT: 7}
  lags: 2
  foreign: [foreign_prices]
  weighting: conditional
  prices: [import_deflator, hicp]
  fx_rise: appreciation
  correction: {EA: 1.0, DE: 0.57, FR: 0.50, IT: 0.52, ES: 0.41}
  varying_horizon: 4
  draws: 10000
  placebos: 8
  shocks:              [demand, supply, global_demand, global_supply, exchange_rate, monetary]
  restrictions:
    short_run:
      horizons: 0
      table:
        gdp:             "+       +           +              +              .           -"
        hicp:            "+       -           +              -              -           -"
        rate:            "+       .           .              .              .           +"
        fx:              "+       .           .              .              +           +"
        import_deflator: ".       .           .              .              -           ."
        foreign_prices:  "0       0           +              -              .           ."
    long_run:
      horizons: long_run
      table:
        gdp:             "0       .           0              .              0           0"

domestic_rate:
  <<: &variant {extends: baseline, placebos: 0}
  title: The euro area's shadow rate, not its difference from the US rate
  sample:
    variables:
      rate: {series: shadow_rate_wuxia, geo: EA, stand_in: [overnight_rate, short_rate], transform: level}

monetary_free:
  <<: *variant
  title: No sign on the exchange rate after a monetary shock
  units: [EA]
  restrictions:
    short_run:
      table:
        fx:              "+       .           .              .              +           ."

open_lags:
  <<: *variant
  title: Foreign prices depend on the lags of every variable
  units: [EA]
  foreign: []

open_impact:
  extends: open_lags
  title: Domestic shocks may also move foreign prices on impact
  restrictions:
    short_run:
      table:
        foreign_prices:  ".       .           +              -              .           ."

latest:
  extends: baseline
  title: Up to the newest data, without the pandemic quarters
  sample:
    end: null
    exclude: [{start: 2020-Q1, end: 2021-Q2}]

no_surge:
  extends: latest
  title: Up to the newest data, without the pandemic and the surge of inflation
  placebos: 0
  draws: 5000
  sample:
    exclude: [{start: 2020-Q1, end: 2023-Q2}]

non_euro:
  extends: latest
  title: Members outside the euro area, on their own exchange and interest rates, to the newest data
  units: [CZ, DK, HU, PL, RO, SE]
  draws: 5000
  sample:
    # The regression's start, after the disinflations of the 1990s.
    start: 2002-Q1
    variables:
      rate:
        transform: level
        terms:
          - {series: short_rate, fill: interpolate}
          - {series: short_rate, geo: EA, weight: -1}
      # The partners' consumer prices, which have the weights of the effective rate.
      foreign_prices:
        adjust: true
        terms: [{series: hicp}, {series: neer}, {series: reer, weight: -1}]

non_euro_no_surge:
  extends: non_euro
  title: Members outside the euro area, without the pandemic and the surge of inflation
  placebos: 0
  sample:
    exclude: [{start: 2020-Q1, end: 2023-Q2}]
