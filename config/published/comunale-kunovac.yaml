# The format is described in docs/replication.md. Figures are quoted, to keep their decimals as printed.
paper: Comunale and Kunovac (2017)
reference: Exchange rate pass-through in the euro area. ECB Working Paper 2003.
sample: 1992-Q1 at the earliest, to 2015-Q2 (pricing chain) or 2016-Q2 (six shocks)
differences:
  - The data are of a later vintage, and Eurostat's HICP starts in 1996.
  - The euro area's import deflator includes trade between members, which the euro hardly moves.
  - Foreign export prices are built here from the partners' export deflators, with fixed weights.
  - >-
    The paper's draws under zero restrictions are unweighted, so they depend on the order of the
    shocks. They are weighted here.

counterparts:
  chain-impact: Figure 1
  chain-speed: Figures 2 and 10
  chain-counterfactual: Figure 3
  chain-ratios: Figure 6
  chain-impact-countries: Figure 7
  chain-ratios-countries: Figure 8
  chain-counterfactual-countries: Figure 9
  chain-relaxed: Figures 11 and 12
  shocks-ratios: Figure 4
  shocks-varying: Figure 5
  shocks-ratios-countries-hicp: Figure 13
  shocks-ratios-countries-import_deflator: Figure 14
  shocks-varying-countries: Figure 15
  shocks-domestic-responses: Figure 16
  shocks-responses-EA: Figure 17
  shocks-responses-DE: Figure 18
  shocks-responses-FR: Figure 19
  shocks-responses-ES: Figure 20
  shocks-responses-IT: Figure 21
  shocks-decomposition-countries: Figures 22 to 25
  shocks-domestic-ratios: Figure 26
  shocks-domestic-varying: Figure 27
  shocks-domestic-decomposition: Figure 28
  shocks-decomposition: Figure 29

tables:
  - name: Section 4.2
    title: Euro area prices a year after a 1% depreciation on impact, percent
    note: The paper's year is its fourth period, which is horizon 3.
    select:
      {model: pricing_chain, spec: baseline, unit: EA, quantity: passthrough_impact, horizon: 3}
    rows:
      Import prices: {variable: import_deflator, printed: ["0.8"]}
      Producer prices: {variable: ppi, printed: ["0.6"]}
      Consumer prices: {variable: hicp, printed: ["<0.2"]}

  - name: Section 4.2, speed
    title: Share of the euro area's final pass-through that is reached, percent
    note: The paper says "almost 100%" of import prices.
    select: {model: pricing_chain, spec: baseline, unit: EA, quantity: speed, scale: 100}
    rows:
      Import prices, one year: {variable: import_deflator, horizon: 3, printed: ["100"]}
      Consumer prices, one year: {variable: hicp, horizon: 3, printed: ["85"]}
      Consumer prices, two years: {variable: hicp, horizon: 7, printed: ["100"]}

  - name: Footnote 21
    title: The shock's share of the exchange rate's forecast error variance, percent
    note: The paper gives no horizon. Ours is 20 quarters.
    select: {model: pricing_chain, spec: baseline, unit: EA, quantity: fevd_median, scale: 100}
    rows:
      Euro area: {variable: fx, horizon: 19, printed: ["10 [2, 35]"]}

  - name: Table 3
    title: "Euro area: consumer prices over the exchange rate, per 1% appreciation"
    note: &convention >-
      In the paper's sign, which is the opposite of pass-through elsewhere in this report.
      Period 1 is the impact. Members' ratios are to their own effective rate, uncorrected.
    select:
      <<: &ratios {model: shock_dependent, spec: baseline, quantity: passthrough, scale: -1}
      unit: EA
      variable: hicp
    columns: &shocks
      Supply: {shock: supply}
      Demand: {shock: demand}
      Global demand: {shock: global_demand}
      Exchange rate: {shock: exchange_rate}
      Monetary policy: {shock: monetary}
      Global supply: {shock: global_supply}
    rows:
      Period 1:
        horizon: 0
        printed: ["0.04 [-0.37, 0.37]", "0.21 [0.06, 0.88]", "-0.06 [-0.27, 0.12]",
                  "-0.28 [-0.95, -0.08]", "-0.17 [-0.88, -0.04]", "0.16 [0.02, 0.46]"]
      Period 5:
        horizon: 4
        printed: ["0.03 [-0.21, 0.24]", "0.14 [0.00, 0.59]", "-0.04 [-0.18, 0.05]",
                  "-0.16 [-0.51, -0.04]", "-0.10 [-0.46, 0.00]", "0.04 [-0.15, 0.24]"]
      Period 13:
        horizon: 12
        printed: ["0.03 [-0.22, 0.22]", "0.10 [-0.15, 0.52]", "-0.04 [-0.17, 0.05]",
                  "-0.15 [-0.45, -0.03]", "-0.10 [-0.48, 0.00]", "-0.02 [-0.23, 0.18]"]

  - name: Table 4
    title: "Euro area: import prices over the exchange rate, per 1% appreciation"
    note: *convention
    select: {<<: *ratios, unit: EA, variable: import_deflator}
    columns: *shocks
    rows:
      Period 1:
        horizon: 0
        printed: ["0.07 [-0.44, 0.63]", "0.26 [-0.07, 0.97]", "0.00 [-0.52, 0.52]",
                  "-0.30 [-1.08, -0.07]", "-0.42 [-1.34, -0.03]", "0.38 [0.07, 1.04]"]
      Period 5:
        horizon: 4
        printed: ["-0.15 [-0.72, 0.52]", "0.27 [-0.44, 1.64]", "-0.25 [-0.80, 0.31]",
                  "-0.49 [-1.29, -0.23]", "-0.68 [-1.70, -0.27]", "-0.09 [-0.64, 0.49]"]
      Period 13:
        horizon: 12
        printed: ["-0.16 [-0.74, 0.53]", "0.11 [-0.79, 1.25]", "-0.21 [-0.76, 0.26]",
                  "-0.46 [-1.21, -0.21]", "-0.71 [-1.82, -0.24]", "-0.28 [-1.13, 0.57]"]

  - name: Table 5
    title: "Germany: consumer prices over the exchange rate, per 1% appreciation"
    note: *convention
    select: {<<: *ratios, unit: DE, variable: hicp}
    columns: *shocks
    rows:
      Period 1:
        horizon: 0
        printed: ["0.04 [-0.52, 0.46]", "0.17 [0.04, 0.79]", "-0.09 [-0.38, 0.20]",
                  "-0.17 [-0.50, -0.05]", "-0.40 [-1.22, -0.16]", "0.24 [0.06, 0.60]"]
      Period 5:
        horizon: 4
        printed: ["0.08 [-0.41, 0.53]", "0.18 [0.01, 0.70]", "-0.09 [-0.37, 0.14]",
                  "-0.15 [-0.53, -0.02]", "-0.30 [-0.80, -0.09]", "0.24 [-0.19, 0.73]"]
      Period 13:
        horizon: 12
        printed: ["0.08 [-0.39, 0.52]", "0.13 [-0.23, 0.70]", "-0.08 [-0.35, 0.12]",
                  "-0.14 [-0.48, -0.01]", "-0.29 [-0.76, -0.09]", "0.07 [-0.52, 0.60]"]

  - name: Table 6
    title: "Germany: import prices over the exchange rate, per 1% appreciation"
    note: *convention
    select: {<<: *ratios, unit: DE, variable: import_deflator}
    columns: *shocks
    rows:
      Period 1:
        horizon: 0
        printed: ["-0.29 [-1.25, 0.74]", "0.41 [-0.42, 2.71]", "-0.48 [-2.02, 0.71]",
                  "-0.67 [-1.83, -0.28]", "-1.29 [-4.41, -0.37]", "-0.02 [-0.50, 0.78]"]
      Period 5:
        horizon: 4
        printed: ["-0.36 [-1.34, 0.65]", "0.22 [-1.16, 2.04]", "-0.67 [-2.01, 0.62]",
                  "-0.80 [-2.00, -0.29]", "-1.49 [-3.81, -0.53]", "-0.28 [-1.11, 0.68]"]
      Period 13:
        horizon: 12
        printed: ["-0.30 [-1.25, 0.74]", "-0.02 [-1.92, 1.72]", "-0.62 [-1.84, 0.35]",
                  "-0.73 [-1.89, -0.24]", "-1.41 [-3.37, -0.57]", "-0.44 [-1.59, 0.82]"]

  - name: Table 7
    title: "France: consumer prices over the exchange rate, per 1% appreciation"
    note: *convention
    select: {<<: *ratios, unit: FR, variable: hicp}
    columns: *shocks
    rows:
      Period 1:
        horizon: 0
        printed: ["0.07 [-0.38, 0.49]", "0.20 [0.05, 0.78]", "-0.09 [-0.44, 0.28]",
                  "-0.22 [-0.77, -0.07]", "-0.43 [-1.36, -0.16]", "0.30 [-0.13, 0.96]"]
      Period 5:
        horizon: 4
        printed: ["0.08 [-0.33, 0.50]", "0.22 [0.05, 0.63]", "-0.08 [-0.48, 0.32]",
                  "-0.17 [-0.64, -0.01]", "-0.34 [-1.09, -0.05]", "0.17 [-1.11, 1.04]"]
      Period 13:
        horizon: 12
        printed: ["0.07 [-0.37, 0.48]", "0.24 [0.02, 0.82]", "-0.09 [-0.50, 0.30]",
                  "-0.16 [-0.63, 0.00]", "-0.32 [-1.09, -0.04]", "-0.18 [-0.88, 0.59]"]

  - name: Table 8
    title: "France: import prices over the exchange rate, per 1% appreciation"
    note: *convention
    select: {<<: *ratios, unit: FR, variable: import_deflator}
    columns: *shocks
    rows:
      Period 1:
        horizon: 0
        printed: ["0.04 [-1.38, 1.19]", "0.54 [-0.25, 2.46]", "-0.26 [-2.29, 1.54]",
                  "-0.91 [-3.13, -0.28]", "-1.65 [-5.48, -0.58]", "0.53 [-0.53, 2.58]"]
      Period 5:
        horizon: 4
        printed: ["0.00 [-1.18, 1.19]", "0.33 [-0.42, 1.62]", "-0.41 [-2.34, 1.21]",
                  "-0.84 [-2.40, -0.22]", "-1.55 [-4.52, -0.38]", "-0.03 [-1.95, 1.77]"]
      Period 13:
        horizon: 12
        printed: ["0.01 [-1.07, 1.33]", "0.28 [-0.79, 1.86]", "-0.39 [-2.12, 1.12]",
                  "-0.80 [-2.27, -0.19]", "-1.48 [-4.21, -0.35]", "-0.20 [-1.50, 0.92]"]

  - name: Table 9
    title: "Spain: consumer prices over the exchange rate, per 1% appreciation"
    note: *convention
    select: {<<: *ratios, unit: ES, variable: hicp}
    columns: *shocks
    rows:
      Period 1:
        horizon: 0
        printed: ["0.11 [-0.70, 0.71]", "0.37 [0.11, 1.40]", "-0.13 [-0.94, 0.51]",
                  "-0.35 [-1.25, -0.11]", "-0.65 [-2.14, -0.25]", "0.41 [-0.87, 1.52]"]
      Period 5:
        horizon: 4
        printed: ["0.14 [-0.51, 0.81]", "0.42 [0.09, 1.23]", "-0.08 [-0.82, 0.59]",
                  "-0.26 [-0.99, 0.02]", "-0.53 [-2.15, -0.01]", "0.13 [-0.84, 0.94]"]
      Period 13:
        horizon: 12
        printed: ["0.12 [-0.50, 0.81]", "0.36 [-0.09, 1.32]", "-0.08 [-0.81, 0.60]",
                  "-0.24 [-0.97, 0.10]", "-0.51 [-2.21, 0.15]", "0.06 [-0.69, 0.84]"]

  - name: Table 10
    title: "Spain: import prices over the exchange rate, per 1% appreciation"
    note: *convention
    select: {<<: *ratios, unit: ES, variable: import_deflator}
    columns: *shocks
    rows:
      Period 1:
        horizon: 0
        printed: ["-0.21 [-2.23, 1.80]", "0.61 [-0.62, 3.52]", "-0.65 [-3.82, 2.75]",
                  "-1.64 [-5.22, -0.50]", "-1.99 [-6.46, -0.10]", "0.40 [-2.29, 3.13]"]
      Period 5:
        horizon: 4
        printed: ["-0.28 [-1.83, 1.32]", "0.33 [-0.88, 2.33]", "-0.76 [-3.73, 2.34]",
                  "-1.40 [-4.28, -0.39]", "-2.22 [-6.81, 0.35]", "0.07 [-3.31, 2.84]"]
      Period 13:
        horizon: 12
        printed: ["-0.28 [-1.94, 1.45]", "0.15 [-1.73, 2.50]", "-0.71 [-3.68, 2.29]",
                  "-1.23 [-4.08, -0.23]", "-2.19 [-6.88, 0.62]", "-0.51 [-2.70, 1.80]"]

  - name: Table 11
    title: "Italy: consumer prices over the exchange rate, per 1% appreciation"
    note: *convention
    select: {<<: *ratios, unit: IT, variable: hicp}
    columns: *shocks
    rows:
      Period 1:
        horizon: 0
        printed: ["0.08 [-0.29, 0.44]", "0.21 [0.05, 0.78]", "-0.07 [-0.39, 0.23]",
                  "-0.18 [-0.57, -0.05]", "-0.33 [-1.16, -0.11]", "0.22 [0.02, 0.61]"]
      Period 5:
        horizon: 4
        printed: ["0.14 [-0.35, 0.65]", "0.24 [0.04, 0.83]", "-0.10 [-0.59, 0.36]",
                  "-0.19 [-0.63, -0.02]", "-0.34 [-1.07, -0.09]", "0.19 [-0.95, 1.01]"]
      Period 13:
        horizon: 12
        printed: ["0.15 [-0.33, 0.69]", "0.22 [-0.05, 0.90]", "-0.10 [-0.56, 0.29]",
                  "-0.18 [-0.57, 0.01]", "-0.35 [-1.09, -0.08]", "-0.09 [-0.75, 0.64]"]

  - name: Table 12
    title: "Italy: import prices over the exchange rate, per 1% appreciation"
    note: *convention
    select: {<<: *ratios, unit: IT, variable: import_deflator}
    columns: *shocks
    rows:
      Period 1:
        horizon: 0
        printed: ["-0.55 [-1.63, 0.48]", "0.12 [-0.82, 2.10]", "-0.88 [-3.02, 1.33]",
                  "-1.21 [-3.38, -0.46]", "-2.26 [-6.83, -0.76]", "0.09 [-0.90, 1.41]"]
      Period 5:
        horizon: 4
        printed: ["-0.45 [-1.42, 0.62]", "0.20 [-0.66, 2.02]", "-0.96 [-3.07, 1.36]",
                  "-1.09 [-2.75, -0.35]", "-1.98 [-4.89, -0.76]", "-0.51 [-2.04, 1.09]"]
      Period 13:
        horizon: 12
        printed: ["-0.40 [-1.55, 0.77]", "-0.05 [-1.36, 1.65]", "-0.88 [-2.98, 1.13]",
                  "-1.05 [-2.49, -0.30]", "-1.89 [-4.55, -0.70]", "-0.36 [-2.10, 1.33]"]

claims:
  - claim: Pass-through is incomplete, and falls along the pricing chain
    where: Section 4.2
    rule: In the euro area after a year, that to import prices is under one and above that to producer prices, which is above that to consumer prices.
    select: &chain {model: pricing_chain, spec: baseline, unit: EA, quantity: passthrough_impact, horizon: 3, variable: import_deflator}
    tests:
      - {label: Import prices, below: 1}
      - {label: Import against producer prices, less: {variable: ppi}, above: 0}
      - {label: Producer against consumer prices, of: {variable: ppi}, less: {variable: hicp}, above: 0}

  - claim: Import prices respond more in Spain and Italy than in Germany and France
    where: Section 4.2
    rule: So after a year, per 1% of the euro's rate, in all four comparisons.
    select: {<<: *chain, quantity: passthrough_impact_corrected}
    tests:
      - {label: Spain and Italy against Germany, each: {unit: [ES, IT]}, less: {unit: DE}, above: 0}
      - {label: Against France, each: {unit: [ES, IT]}, less: {unit: FR}, above: 0}

  - claim: Import prices absorb the shock faster than consumer prices
    where: Section 4.2
    rule: They have reached a larger share of their final response after a year.
    select: {<<: *chain, quantity: speed}
    tests:
      - {label: Import against consumer prices, less: {variable: hicp}, above: 0}

  - claim: The shock explains only a small part of the exchange rate's variance
    where: Section 4.2, footnote 21
    rule: The median share at 20 quarters is under 35%, the top of the paper's band.
    select: {<<: *chain, quantity: fevd_median, variable: fx, horizon: 19}
    tests:
      - {label: Share, below: 0.35}

  - claim: Pass-through is strongest after monetary and exchange rate shocks
    where: Abstract, section 5.1.2
    rule: In the euro area after a year, both medians exceed those of the other four shocks, for consumer and import prices.
    select: &six {model: shock_dependent, spec: baseline, unit: EA, quantity: passthrough, horizon: 4}
    tests:
      - &weaker
        label: Another shock is below the monetary one
        each: {shock: [supply, demand, global_demand, global_supply], variable: [hicp, import_deflator]}
        less: {shock: monetary}
        below: 0
      - {<<: *weaker, label: Below the exchange rate shock, less: {shock: exchange_rate}}

  - claim: After a demand shock, consumer prices rise although the euro does
    where: Section 5.1.2
    rule: The median pass-through after a year is negative. The signs impose this on impact.
    select: {<<: *six, variable: hicp, shock: demand}
    tests:
      - {label: Pass-through (its sign is imposed on impact), below: 0}

  - claim: Without its sign on the exchange rate, the monetary shock has no significant pass-through
    where: Section 5.2
    rule: The 68% band after a year includes zero for both prices, or the ratio is not identified.
    select: {<<: *six, spec: monetary_free, shock: monetary}
    tests:
      - {label: Consumer and import prices, each: {variable: [hicp, import_deflator]}, band: includes_zero}

  - claim: Outside the euro area too it is incomplete, and weaker for consumer than for producer prices
    where: Footnote 17
    rule: So after a year in each of the six members with their own currency that has an estimate.
    select: {<<: *chain, spec: non_euro, horizon: 12, variable: ppi}
    tests:
      - {label: Producer prices under one, each: &floating {unit: [CZ, DK, HU, PL, RO, SE]}, where_estimated: true, below: 1}
      - {label: Above consumer prices, each: *floating, where_estimated: true, less: {variable: hicp}, above: 0}
