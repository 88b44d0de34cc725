# The format is described in docs/replication.md. Figures are quoted, to keep their decimals as printed.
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

  - name: Appendix A.2.3, constant models
    title: Correlation of the exchange rate shocks with and without oil prices
    select: {model: svarx, spec: no_oil, unit: EA, quantity: shock_correlation}
    rows:
      SVAR and SVAR-X: {variable: svarx/baseline, printed: [">0.9"]}

claims:
  - claim: Exogenous shocks made over half of the dollar's move in more than a third of recent quarters
    where: Abstract, section 3.1
    rule: So in more than a third of the last six years' quarters, in the mean decomposition.
    select: &svarx {model: svarx, spec: baseline, unit: EA, shock: exchange_rate}
    tests:
      - {label: Share of those quarters, of: {quantity: recently_dominant}, above: 0.3333}

  - claim: The other shocks account for about 65% of the exchange rate's moves
    where: Section 3.1
    rule: The exchange rate shock has between 25% and 45% of the shocks' absolute contributions.
    select: *svarx
    tests:
      - {label: The exchange rate shock's share, of: {quantity: share_of_moves}, above: 0.25, below: 0.45}

  - claim: The euro rose in 2017 on relative growth, then exogenous shocks, then monetary policy
    where: Section 3.1
    rule: The contributions from 2017-Q2 to 2018-Q1 are positive and in that order.
    select: {<<: *svarx, quantity: episode, variable: fx, period: 2017-Q2}
    tests:
      - {label: Growth against exogenous, of: {shock: activity}, less: {shock: exchange_rate}, above: 0}
      - {label: Exogenous against monetary, less: {shock: monetary}, above: 0}
      - {label: Monetary, of: {shock: monetary}, above: 0}

  - claim: Exogenous shocks drove its fall from 2018, and relative growth less so
    where: Section 3.1
    rule: From 2018-Q2 their contribution is the most negative, and that of growth is negative too.
    select: {<<: *svarx, quantity: episode, variable: fx, period: 2018-Q2}
    tests:
      - {label: Exogenous against growth, less: {shock: activity}, below: 0}
      - {label: Exogenous against monetary, less: {shock: monetary}, below: 0}
      - {label: Growth, of: {shock: activity}, below: 0}

  - claim: Other lags and longer signs make little difference
    where: Appendix A.2.2
    rule: Each shock's share of the exchange rate's variance stays within 10 points of the baseline's, the paper's own largest gap.
    select: {<<: *svarx, quantity: fevd, variable: fx, horizon: 19}
    tests:
      - label: Shares within 10 points
        each: {spec: [lags_1, lags_3, lags_4, signs_2, signs_4], shock: all}
        less: {spec: baseline}
        above: -0.1
        below: 0.1

  - claim: The SVAR, the SVAR-X and the drifting SVAR find the same exchange rate shock
    where: Appendix A.2.3
    rule: The three median shocks correlate above 0.9.
    select: {model: tvp_svar, spec: baseline, unit: EA, quantity: shock_correlation, variable: svarx/baseline}
    tests:
      - label: Correlations
        each: {pair: [{}, {variable: svarx/no_oil}, {model: svarx, spec: no_oil}]}
        above: 0.9

  - claim: The shock is robust to other signs, interest rates and exchange rates
    where: Footnotes 13, 15 and 16
    rule: In each variant that has data it correlates above 0.9 with the baseline's, the paper's own yardstick.
    select: {model: svarx, unit: EA, quantity: shock_correlation, variable: svarx/baseline}
    tests:
      - label: Correlations above 0.9
        each: {spec: [alternative, wuxia, neer, official_rates]}
        where_estimated: true
        above: 0.9

  - claim: Headline inflation has become more sensitive to exchange rate shocks in most countries
    where: Sections 1 and 3.2
    rule: In the paper's model, the 68% band of the change since 2010 shows a rise in more than half of the countries.
    select: &factor {model: tvp_dfx, spec: baseline, unit: hicp, quantity: sensitivity_change}
    tests:
      - &rose {label: A clear rise, each: {geo: all}, band: below_zero, share: 0.501}

  - claim: The same, once each country's trend in inflation is removed
    where: our check of sections 1 and 3.2
    rule: The same rule on the specification `detrended`.
    select: {<<: *factor, spec: detrended}
    tests: [*rose]

  - claim: That rise comes from more comovement, not from a larger common effect
    where: Abstract, section 3.2
    rule: The loadings make at least two thirds of the mean rise, and the band of the common part includes zero in more than half of the countries.
    select: *factor
    tests:
      - {label: Mean change, of: {geo: mean}, below: 0}
      - label: The loadings' part against two thirds of it
        of: {geo: mean, quantity: sensitivity_change_country}
        less: {quantity: sensitivity_change, scale: 0.6667}
        below: 0
      - {<<: *rose, label: No clear change of the common part, of: {quantity: sensitivity_change_common}, band: includes_zero}

  - claim: Energy prices have become more sensitive, through a larger common effect too
    where: Abstract, section 4
    rule: The bands of the change, and of its common part, show a rise in more than half of the countries.
    select: {<<: *factor, unit: hicp_energy}
    tests:
      - *rose
      - {<<: *rose, label: A clear rise of the common part, of: {quantity: sensitivity_change_common}}

  - claim: Core inflation does not respond significantly
    where: Abstract, section 3.2
    rule: The band of the mean sensitivity includes zero in more than half of the countries.
    select: {<<: *factor, unit: hicp_core, quantity: sensitivity_mean}
    tests:
      - {<<: *rose, label: The band includes zero, band: includes_zero}

  - claim: One regression for each country closely tracks the factor model
    where: Section 3.2
    rule: The two median paths correlate above 0.5 in at least three quarters of the countries.
    select: {<<: *factor, quantity: sensitivity}
    tests:
      - {label: Correlation above 0.5, each: {geo: all}, correlated_with: {model: tvp_univariate}, above: 0.5, share: 0.75}

  - claim: The sensitivity to monetary shocks has fallen
    where: Footnote 20
    rule: Its size is smaller from 2010 than before in more than half of the countries.
    select: {<<: *factor, spec: monetary, quantity: sensitivity_since}
    tests:
      - {label: Smaller from 2010, each: {geo: all}, less: {quantity: sensitivity_before}, sizes: true, below: 0, share: 0.501}
