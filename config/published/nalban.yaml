# The format is described in docs/replication.md. Figures are quoted, to keep their decimals as printed.
paper: Nalban (2015)
reference: >-
  Exchange rate pass-through in Central and Eastern Europe: a panel Bayesian VAR approach.
sample: 2001-01 to 2014-06
differences:
  - The paper uses the data of September 2014.
  - >-
    The paper has import unit values, which are not published for all four countries from 2001.
    `baseline` goes without; `import_prices` has them.
  - >-
    Producer prices are for all markets where the data has them, else for the domestic market, which
    responds less. The paper does not say which it uses.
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
  panel-CEE-openness: Table 2
  panel-CEE-halves: Footnote 4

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
    note: Ours is that of the annual change; the paper does not say.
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

  - name: Table 2, openness
    title: Imports plus exports, percent of GDP
    note: Later revisions of the national accounts have changed these shares.
    select: {model: panel_bvar, unit: CEE, quantity: observed_mean, variable: openness}
    columns: {Romania: {geo: RO}, Czechia: {geo: CZ}, Hungary: {geo: HU}, Poland: {geo: PL}}
    rows:
      Full sample: {spec: baseline, printed: ["76.6", "111.6", "131.7", "69.9"]}
      From 2008: {spec: since_2008, printed: ["75.3", "135.8", "162.3", "85.3"]}

claims:
  - claim: Producer prices respond more than consumer prices, at all horizons
    where: Sections 4.1 and 5
    rule: So for the average's medians in each of the 60 months.
    select: &average {model: panel_bvar, spec: baseline, unit: CEE, geo: CEE, variable: ppi}
    tests:
      - {label: Producer prices respond more, of: {quantity: passthrough}, each: {horizon: all}, less: {variable: hicp}, above: 0}

  - claim: In the long run pass-through is about 0.5 to producer and 0.3 to consumer prices
    where: Abstract
    rule: The average's medians are within 0.1 of each.
    select: {<<: *average, quantity: passthrough_long}
    tests:
      - {label: Producer prices, above: 0.4, below: 0.6}
      - {label: Consumer prices, of: {variable: hicp}, above: 0.2, below: 0.4}

  - claim: In the short run it is about 0.25 to producer prices, and nil to consumer prices
    where: Abstract
    rule: The average's medians are within 0.1 of 0.25, and within 0.05 of zero.
    select: {<<: *average, quantity: passthrough_short}
    tests:
      - {label: Producer prices, above: 0.15, below: 0.35}
      - {label: Consumer prices, of: {variable: hicp}, above: -0.05, below: 0.05}

  - claim: Hungary and Czechia are generally above the average, Romania and Poland below
    where: Abstract, section 5
    rule: So in at least 18 of the 24 figures of Table 1. The paper's own give 21.
    select: *average
    tests:
      - label: On the stated side
        each:
          geo: [HU, CZ, {geo: RO, scale: -1}, {geo: PL, scale: -1}]
          variable: &prices [ppi, hicp]
          quantity: [passthrough_short, passthrough_medium, passthrough_long]
        less: {geo: CEE}
        above: 0
        share: 0.75

  - claim: Pass-through rose slightly from 2008
    where: Section 4.2
    rule: The average's medians are higher from 2008, in the medium and long run, for both prices.
    select: {<<: *average, spec: since_2008}
    tests:
      - label: Higher from 2008
        each: {variable: *prices, quantity: [passthrough_medium, passthrough_long]}
        less: {spec: baseline}
        above: 0

  - claim: The countries are more alike from 2008
    where: Section 4.3, Figure 7
    rule: The median root of tau is lower from 2008.
    select: {model: panel_bvar, spec: since_2008, unit: CEE, quantity: sqrt_tau}
    tests:
      - {label: From 2008 against the full sample, less: {spec: baseline}, below: 0}

  - claim: Leaving out the interest rate changes little
    where: Section 4.3
    rule: For both prices the average moves by under 0.05 in the short and medium run, and under 0.10 in the long run.
    select: {<<: *average, spec: no_rate}
    tests:
      - label: Within 0.05 in the short and medium run
        each: {variable: *prices, quantity: [passthrough_short, passthrough_medium]}
        less: {spec: baseline}
        above: -0.05
        below: 0.05
      - label: In the long run
        of: {quantity: passthrough_long}
        each: {variable: *prices}
        less: {spec: baseline}
        above: -0.1
        below: 0.1
