# Leiva-Leon, Martinez-Martin and Ortega (2020), section 2.1 and appendix A.2.
baseline:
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

latest:
  extends: baseline
  sample:
    end: null
    exclude: [{start: 2020-Q1, end: 2021-Q2}]
