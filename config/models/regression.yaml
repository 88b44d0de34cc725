# The distributed lag that central banks publish beside structural models: docs/methods/regression.md.
baseline:
  title: What followed the average move of the effective exchange rate
  units: [hicp, hicp_core, hicp_food, hicp_energy, hicp_goods, hicp_services, ppi, import_deflator]
  sample:
    start: 2002-Q1  # with a year of lags, the first observation is 2003-Q1
    exclude: [{start: 2020-Q1, end: 2021-Q2}]
    areas: [EA, AT, BE, BG, CY, CZ, DE, DK, EE, EL, ES, FI, FR, HR, HU, IE, IT, LT, LU, LV, MT, NL, PL, PT, RO, SE, SI, SK]
    variables:
      price: {series: unit}
      fx: {series: neer, weight: -1}
      foreign_prices:
        optional: true
        terms: [{series: hicp}, {series: neer}, {series: reer, weight: -1}]
      oil: {series: oil, geo: WORLD, optional: true}
  fx_rise: depreciation
  controls: {foreign_prices: [0, 1], oil: [0, 1]}

world:
  extends: baseline
  title: The economies that the BIS covers
  on_request: true
  units: [cpi]
  sample:
    areas: [EA, AE, AT, AU, BA, BE, BG, BR, CA, CH, CL, CN, CO, CY, CZ, DE, DK, DZ, EE, EL, ES, FI, FR, HK, HR, HU, ID, IE, IL, IN, IS, IT, JP, KR, LT, LU, LV, MA, MK, MT, MX, MY, NL, "NO", NZ, PE, PH, PL, PT, RO, RS, RU, SA, SE, SG, SI, SK, TH, TR, TW, UK, US, ZA]
    variables:
      fx: {series: neer_broad, otherwise: neer, weight: -1}
      foreign_prices:
        optional: true
        terms:
          - {series: cpi}
          - {series: neer_broad, otherwise: neer}
          - {series: reer_broad, otherwise: reer, weight: -1}

# Two series of your own, under `files`, and nothing that needs a download.
own:
  title: Your prices and effective exchange rate
  for_files: true
  units: [cpi, hicp, hicp_core, ppi, import_deflator]
  sample:
    exclude: [{start: 2020-Q1, end: 2021-Q2}]
    variables:
      price: {series: unit}
      fx: {series: neer, weight: -1}
  fx_rise: depreciation

own_dollar:
  extends: own
  title: Your prices and exchange rate against the dollar
  sample: {variables: {fx: {series: fx_usd}}}

own_euro:
  extends: own
  title: Your prices and exchange rate against the euro
  sample: {variables: {fx: {series: fx_eur}}}
