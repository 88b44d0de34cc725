# Leiva-Leon, Martinez-Martin and Ortega (2020), section 2.1 and appendix A.2.
baseline:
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
  extends: baseline
  title: The signs of appendix A.2.1, where an appreciation raises output
  restrictions:
    short_run:
      table:
        gdp:          "+       +        -            +              +"
        hicp:         "-       +        -            -              +"
        rate:         "-       +        +            .              ."
        fx:           "-       .        .            +              ."
        relative_gdp: "+       +        -            +              -"

lags_1: {extends: baseline, title: One lag, lags: 1}
lags_3: {extends: baseline, title: Three lags, lags: 3}
lags_4: {extends: baseline, title: Four lags, lags: 4}

signs_2:
  extends: baseline
  title: Signs hold for two quarters
  restrictions: {short_run: {horizons: 0-1}}

signs_4:
  extends: baseline
  title: Signs hold for four quarters
  restrictions: {short_run: {horizons: 0-3}}

no_oil:
  extends: baseline
  title: Without oil prices
  sample: {variables: {oil: null}}
  exogenous: {oil: null}

wuxia:
  extends: baseline
  title: Wu and Xia's shadow rates in place of Krippner's
  sample:
    variables:
      rate:
        transform: level
        terms:
          - {series: shadow_rate_wuxia, geo: EA, required: true, stand_in: [overnight_rate, short_rate]}
          - {series: shadow_rate_wuxia, geo: US, required: true, stand_in: [overnight_rate, short_rate], weight: -1}

short_rates:
  extends: baseline
  title: Three-month rates in place of shadow rates
  sample:
    variables:
      rate:
        transform: level
        terms: [{series: short_rate, geo: EA}, {series: short_rate, geo: US, weight: -1}]

neer:
  extends: baseline
  title: The effective exchange rate in place of the dollar rate
  sample: {variables: {fx: {series: neer}}}

latest:
  extends: baseline
  title: Up to the newest data, without the pandemic quarters
  sample:
    end: null
    exclude: [{start: 2020-Q1, end: 2021-Q2}]
