# Leiva-Leon, Martinez-Martin and Ortega (2020), section 2.1 and appendix A.2.
baseline: &paper
  title: The paper's model, with five shocks identified by signs on impact
  units: [EA]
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
      oil: {series: oil, geo: WORLD}
  lags: 2
  exogenous: {oil: [1, 2]}
  prices: [hicp]
  fx_rise: appreciation
  draws: 10000
  placebos: 8
  # Section 3.1: the euro's rise in 2017, and its fall from February 2018.
  episodes: [{start: 2017-Q2, end: 2018-Q1}, {start: 2018-Q2, end: 2019-Q2}]
  groups: {activity: [supply, demand, global_demand]}
  shocks:           [supply, demand, monetary, exchange_rate, global_demand]
  restrictions:
    short_run:
      horizons: 0
      table:
        gdp:          "+       +        -            .              +"
        hicp:         "-       +        -            -              +"
        rate:         "-       +        +            -              -"
        fx:           "-       +        .            +              ."
        relative_gdp: "+       +        -            .              -"

alternative:
  <<: &variant {extends: baseline, placebos: 0, compare_with: [svarx/baseline], episodes: []}
  title: The signs of appendix A.2.1, where an appreciation raises output
  restrictions:
    short_run:
      table:
        gdp:          "+       +        -            +              +"
        hicp:         "-       +        -            -              +"
        rate:         "-       +        +            .              ."
        fx:           "-       .        .            +              ."
        relative_gdp: "+       +        -            +              -"

lags_1: {<<: *variant, title: One lag, lags: 1}
lags_3: {<<: *variant, title: Three lags, lags: 3}
lags_4: {<<: *variant, title: Four lags, lags: 4}

signs_2:
  <<: *variant
  title: Signs hold for two quarters
  restrictions: {short_run: {horizons: 0-1}}

signs_4:
  <<: *variant
  title: Signs hold for four quarters
  restrictions: {short_run: {horizons: 0-3}}

no_oil:
  <<: *variant
  title: Without oil prices
  sample: {variables: {oil: null}}
  exogenous: {oil: null}

wuxia:
  <<: *variant
  title: Wu and Xia's shadow rates in place of Krippner's
  sample:
    variables:
      rate:
        transform: level
        terms:
          - {series: shadow_rate_wuxia, geo: EA, required: true, stand_in: [overnight_rate, short_rate]}
          - {series: shadow_rate_wuxia, geo: US, required: true, stand_in: [overnight_rate, short_rate], weight: -1}

official_rates:
  <<: *variant
  title: Official policy rates in place of shadow rates (footnote 15)
  sample:
    variables:
      rate:
        transform: level
        terms:
          - {series: official_rate, geo: EA, required: true, stand_in: [overnight_rate, short_rate]}
          - {series: official_rate, geo: US, required: true, stand_in: [overnight_rate, short_rate], weight: -1}

short_rates:
  <<: *variant
  title: Three-month rates in place of shadow rates
  sample:
    variables:
      rate:
        transform: level
        terms: [{series: short_rate, geo: EA}, {series: short_rate, geo: US, weight: -1}]

neer:
  <<: *variant
  title: The effective exchange rate in place of the dollar rate
  sample: {variables: {fx: {series: neer}}}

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
  sample:
    exclude: [{start: 2020-Q1, end: 2023-Q2}]

# Not in the paper. Any further sign would tilt the prices' response, even on noise.
# It copies the baseline and does not extend it, so that a user's tables for five shocks stay there.
agnostic:
  <<: *paper
  title: One shock, with no sign on prices, that is most of the exchange rate's surprises
  compare_with: [svarx/baseline]
  draws: 2000
  episodes: []
  groups: null
  shocks: [exchange_rate]
  restrictions:
    direction: {horizons: 0, table: {fx: "+"}}
  bounds: [{shock: exchange_rate, share_of: fx, horizon: 0, above: 0.5}]

agnostic_latest:
  extends: agnostic
  title: The agnostic shock to each area's effective rate, up to the newest data
  units: [EA, CZ, DK, HU, PL, RO, SE]
  sample:
    # The regression's start, after the disinflations of the 1990s.
    start: 2002-Q1
    end: null
    exclude: [{start: 2020-Q1, end: 2021-Q2}]
    # Without the comparisons with the United States, which only serve the paper's signs.
    variables:
      rate: null
      relative_gdp: null
      fx: {series: neer}
      import_deflator: {series: import_deflator}
  exogenous: {oil: [0, 1, 2]}
  prices: [import_deflator, hicp]
  scenario: {shock: exchange_rate}

agnostic_no_surge:
  extends: agnostic_latest
  title: The agnostic shock, without the pandemic and the surge of inflation
  placebos: 0
  scenario: null
  sample:
    exclude: [{start: 2020-Q1, end: 2023-Q2}]
