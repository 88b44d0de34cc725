# The format is described in docs/report.md. Figures are quoted, to keep their decimals as printed.
paper: Nalban (2015)
reference: >-
  Exchange rate pass-through in Central and Eastern Europe: a panel Bayesian VAR approach.
sample: 2001-01 to 2014-06
differences:
  - The paper uses the data of September 2014.
  - The paper has import unit values for all four countries. Where one lacks them here, all go without.
  - >-
    The catalogue's producer prices are for the domestic market. An index that includes exports
    responds more to the exchange rate, and the paper does not say which it uses.
  - The paper fills Hungary's missing interest rates from daily quotes. They are interpolated here.

counterparts:
  panel-CEE-data: Figure 1
  panel-CEE-average: Figure 2
  panel-CEE-countries: Figure 3
  panel-CEE-medians: Figure 4
  panel-CEE-average-since_2008: Figure 5
  panel-CEE-average-no_rate: Figure 6
  panel-CEE-pooling: Figure 7
  panel-CEE-passthrough: Table 1
  panel-CEE-real-rates: Table 2

tables:
  - name: Table 1, producer prices
    title: Pass-through to producer prices, percent per 1% depreciation
    select: {model: panel_bvar, spec: baseline, unit: CEE, variable: ppi}
    columns: &areas
      Average: {geo: CEE}
      Romania: {geo: RO}
      Czechia: {geo: CZ}
      Hungary: {geo: HU}
      Poland: {geo: PL}
    rows:
      Short run:
        quantity: passthrough_short
        printed: ["0.27 [0.25, 0.29]", "0.17 [0.11, 0.22]", "0.37 [0.35, 0.39]",
                  "0.40 [0.38, 0.43]", "0.20 [0.19, 0.22]"]
      Medium run:
        quantity: passthrough_medium
        printed: ["0.44 [0.35, 0.53]", "0.32 [0.23, 0.41]", "0.59 [0.46, 0.77]",
                  "0.58 [0.48, 0.71]", "0.38 [0.31, 0.47]"]
      Long run:
        quantity: passthrough_long
        printed: ["0.49 [0.38, 0.61]", "0.42 [0.31, 0.53]", "0.59 [0.42, 0.88]",
                  "0.60 [0.46, 0.78]", "0.42 [0.32, 0.55]"]

  - name: Table 1, consumer prices
    title: Pass-through to consumer prices, percent per 1% depreciation
    select: {model: panel_bvar, spec: baseline, unit: CEE, variable: hicp}
    columns: *areas
    rows:
      Short run:
        quantity: passthrough_short
        printed: ["0.02 [0.01, 0.03]", "0.06 [0.04, 0.08]", "0.03 [0.01, 0.06]",
                  "0.03 [0.01, 0.04]", "0.00 [-0.01, 0.01]"]
      Medium run:
        quantity: passthrough_medium
        printed: ["0.19 [0.14, 0.24]", "0.19 [0.14, 0.26]", "0.24 [0.14, 0.37]",
                  "0.24 [0.18, 0.33]", "0.13 [0.09, 0.19]"]
      Long run:
        quantity: passthrough_long
        printed: ["0.29 [0.21, 0.40]", "0.31 [0.23, 0.40]", "0.33 [0.17, 0.58]",
                  "0.34 [0.23, 0.50]", "0.21 [0.13, 0.31]"]

  - name: Table 2
    title: Standard deviation of the real exchange rate, percent
    note: >-
      Ours is that of the annual change; the paper does not say. Its two rows on openness need
      trade data that the catalogue does not have.
    select: {model: panel_bvar, unit: CEE, quantity: observed_sd}
    columns: {Romania: {geo: RO}, Czechia: {geo: CZ}, Hungary: {geo: HU}, Poland: {geo: PL}}
    rows:
      Producer prices, full sample:
        {spec: baseline, variable: rer_ppi, printed: ["7.5", "3.9", "3.9", "7.8"]}
      Producer prices, from 2008:
        {spec: since_2008, variable: rer_ppi, printed: ["3.7", "3.6", "3.1", "7.5"]}
      Consumer prices, full sample:
        {spec: baseline, variable: rer_hicp, printed: ["7.4", "6.2", "6.9", "10.2"]}
      Consumer prices, from 2008:
        {spec: since_2008, variable: rer_hicp, printed: ["5.3", "7.0", "6.6", "10.1"]}
