# The format is described in docs/report.md. Figures are quoted, to keep their decimals as printed.
paper: Leiva-Leon, Martinez-Martin and Ortega (2020)
reference: Exchange rate shocks and inflation comovement in the euro area. ECB Working Paper 2383.
sample: 1995-Q1 to 2019-Q2
differences:
  - The paper uses the data of September 2019, with flash estimates for the last quarter.
  - Eurostat's HICP starts in 1996, a year after the paper's sample.
  - The paper does not print the values of its VAR's prior. A weak one is used here.

counterparts:
  svarx-decomposition-EA: Figure 1
  svarx-decomposition-alternative: Figure 18
  svarx-variance: Table 1
  tvp-svar-responses-EA: Figure 19
  drift-factors: Figures 2, 6, 10 and 14
  drift-common: Figures 4, 8, 12 and 16
  drift-sensitivity-hicp: Figures 3 and 20
  drift-sensitivity-hicp_core: Figures 7 and 21
  drift-sensitivity-hicp_food: Figures 11 and 22
  drift-sensitivity-hicp_energy: Figures 15 and 23
  drift-loading-hicp: Figure 5
  drift-loading-hicp_core: Figure 9
  drift-loading-hicp_food: Figure 13
  drift-loading-hicp_energy: Figure 17

tables:
  - name: Table 1
    title: Shares of the exchange rate's forecast error variance, percent
    note: The paper does not give the horizon. Ours is 20 quarters.
    select: {model: svarx, unit: EA, quantity: fevd, variable: fx, horizon: 19, scale: 100}
    columns:
      Baseline: {spec: baseline}
      1 lag: {spec: lags_1}
      3 lags: {spec: lags_3}
      4 lags: {spec: lags_4}
      Signs for 2 quarters: {spec: signs_2}
      Signs for 4 quarters: {spec: signs_4}
    rows:
      Domestic demand: {shock: demand, printed: ["14", "17", "15", "17", "23", "24"]}
      Domestic supply: {shock: supply, printed: ["31", "29", "32", "31", "27", "30"]}
      Relative monetary policy: {shock: monetary, printed: ["16", "15", "13", "13", "11", "14"]}
      Exchange rate: {shock: exchange_rate, printed: ["25", "24", "25", "23", "27", "21"]}
      Global demand: {shock: global_demand, printed: ["15", "15", "15", "16", "12", "11"]}
    perhaps_swapped: [Domestic demand, Domestic supply]

  - name: Section 3.1
    title: The exchange rate shock's part in the dollar's moves, percent
    note: >-
      The paper puts the other shocks at around 65%, and the quarters at more than a third.
      Our shares are of the shocks' absolute contributions to the mean decomposition.
    select: {model: svarx, spec: baseline, unit: EA, shock: exchange_rate, scale: 100}
    rows:
      Share over the whole sample: {quantity: share_of_moves, printed: ["35"]}
      Quarters of the last six years with a share above half: {quantity: recently_dominant, printed: [">33"]}

  - name: Section 3.2
    title: Fall in headline inflation after an appreciation shock of one, percentage points
    note: >-
      The paper reads rounded sizes off its Figure 3, and gives the later ones as what the
      sensitivity rose to. Ours are means over each period.
    select: {model: tvp_dfx, spec: baseline, unit: hicp, scale: -1}
    columns:
      Germany: {geo: DE}
      France: {geo: FR}
      Italy: {geo: IT}
      Spain: {geo: ES}
    rows:
      Before 2010: {quantity: sensitivity_before, printed: ["0.1", "0.1", "0.1", "0.2"]}
      From 2010: {quantity: sensitivity_since, printed: ["0.2", "0.2", "0.2", "0.4"]}

  - name: Section 3.2, euro area
    title: Fall in euro area inflation on impact after a 1% appreciation, percent
    note: >-
      The paper reads this off the common effect in its Figure 4. Ours is the mean of that path,
      times the slope of euro area inflation on the factor, over the shock's appreciation.
    select: {model: tvp_dfx, spec: baseline, unit: hicp}
    rows:
      Common effect: {quantity: aggregate_impact, printed: ["0.15"]}

  - name: Appendix A.2.3
    title: Correlation of the drifting SVAR's exchange rate shock with the constant models'
    select: {model: tvp_svar, spec: baseline, unit: EA, quantity: shock_correlation}
    rows:
      With oil: {variable: svarx/baseline, printed: [">0.9"]}
      Without oil: {variable: svarx/no_oil, printed: [">0.9"]}
