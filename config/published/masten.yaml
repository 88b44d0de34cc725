# The format is described in docs/replication.md. Figures are quoted, to keep their decimals as printed.
paper: Masten (2015)
reference: >-
  Identification of the equilibrium exchange rate pass-through effect in cointegrated VAR with an
  application to the euro area.
sample: 1990 to 2012
differences:
  - The paper uses the 2013 update of the Area-Wide Model data. Later updates revise the history.
  - >-
    The paper describes its prices as without energy and food. The series here leaves out energy
    only, and is seasonally adjusted.
  - >-
    The paper's Table 3 does not follow from its Table 2, whose coefficients give pass-throughs of
    59, 0.07 and 0.52. No estimate can match both.

counterparts:
  cvar-awm-rank: Table 1
  cvar-awm-tests: Table 1
  cvar-awm-vectors: Table 2
  cvar-awm-passthrough: Table 3
  cvar-awm-responses: Figures 1 to 3

tables:
  - name: Table 1, residuals
    title: Tests of the residuals
    select: &awm {model: cvar, spec: awm, unit: EA}
    columns: {Statistic: {suffix: _statistic}, p-value: {suffix: _pvalue}}
    rows:
      Autocorrelation, lag 1: {quantity: autocorrelation, horizon: 1, printed: ["1.42", "0.09"]}
      Autocorrelation, lags 1 to 4: {quantity: autocorrelation, horizon: 4, printed: ["1.18", "0.15"]}
      Normality: {quantity: normality, printed: ["65.34", "0.00"]}

  - name: Table 1, roots
    title: Moduli of the six largest roots
    select: {<<: *awm, quantity: root_unrestricted}
    columns:
      First: {horizon: 1}
      Second: {horizon: 2}
      Third: {horizon: 3}
      Fourth: {horizon: 4}
      Fifth: {horizon: 5}
      Sixth: {horizon: 6}
    rows:
      Modulus: {printed: ["0.99", "0.93", "0.93", "0.89", "0.89", "0.55"]}

  - name: Table 1, rank
    title: Trace test, by rank under the null
    select: *awm
    columns:
      Rank 0: {horizon: 0}
      Rank 1: {horizon: 1}
      Rank 2: {horizon: 2}
      Rank 3: {horizon: 3}
      Rank 4: {horizon: 4}
    rows:
      Statistic: {quantity: trace, printed: ["82.49", "48.36", "24.13", "10.64", "3.94"]}
      p-value: {quantity: trace_pvalue, printed: ["0.00", "0.04", "0.20", "0.34", "0.05"]}

  # The paper's logs are not times 100, which changes the interest rate's coefficients only.
  - name: Table 2, vectors
    title: Cointegrating vectors
    note: In the paper's units. Bands are one standard error either side.
    select: {<<: *awm, quantity: beta}
    columns: &vectors {First vector: {horizon: 1}, Second vector: {horizon: 2}}
    rows:
      Foreign prices: {variable: foreign_prices, printed: ["-1.18 (0.17)", "-0.02 (2.11)"]}
      Interest rate spread: {variable: rate, scale: 0.01, printed: ["0.01 (0.00)", "0.14 (0.03)"]}
      GDP: {variable: gdp, printed: ["-0.17 (0.13)", "-0.33 (1.65)"]}

  - name: Table 2, adjustment
    title: Adjustment coefficients
    note: In the paper's units. Bands are one standard error either side.
    select: {<<: *awm, quantity: alpha}
    columns: *vectors
    rows:
      Prices: {variable: awm_hex, printed: ["-0.03 (0.01)", "0.01 (0.00)"]}
      Exchange rate: {variable: fx, printed: ["0.11 (0.29)", "0.01 (0.02)"]}
      Foreign prices: {variable: foreign_prices, printed: ["0.13 (0.05)", "-0.01 (0.00)"]}
      Interest rate spread: {variable: rate, scale: 100, printed: ["-20.15 (5.17)", "0.84 (0.45)"]}
      GDP: {variable: gdp, printed: ["-0.07 (0.05)", "-0.00 (0.00)"]}

  - name: Table 3
    title: Equilibrium pass-through, and the test that it is complete
    note: The paper's test did not converge for the nominal shock.
    select: *awm
    columns:
      Pass-through: {quantity: passthrough}
      Statistic: {quantity: complete_statistic}
      p-value: {quantity: complete_pvalue}
    rows:
      Nominal shock: {shock: nominal, printed: ["-2.99", null, null]}
      Financial shock: {shock: financial, printed: ["0.10", "4.71", "0.03"]}
      Real shock: {shock: real, printed: ["0.35", "0.58", "0.44"]}

  - name: Section 3
    title: Test that one vector has the coefficients of purchasing power parity
    select: {<<: *awm, quantity: ppp}
    columns: {Statistic: {suffix: _statistic}, p-value: {suffix: _pvalue}}
    rows:
      Parity vector: {printed: ["0.004", "0.95"]}

  - name: Equation 6
    title: The vector with the coefficients of purchasing power parity
    note: In the paper's units.
    select: {<<: *awm, quantity: ppp_vector}
    columns:
      Interest rate spread: {variable: rate, scale: 0.01}
      GDP: {variable: gdp}
    rows:
      Coefficient: {printed: ["-0.13", "0.06"]}

claims:
  - claim: Two lags suffice, and leave no autocorrelation
    where: Section 3
    rule: At 5%, neither the Wald tests of lags 3 and 4 nor the tests of autocorrelation reject.
    select: *awm
    tests:
      - {label: p-values of lags 3 and 4, of: {quantity: lag_wald_pvalue}, each: {horizon: [3, 4]}, above: 0.05}
      - {label: Of autocorrelation, of: {quantity: autocorrelation_pvalue}, each: {horizon: [1, 4]}, above: 0.05}

  - claim: There are two cointegrating relations
    where: Section 3, Table 1
    rule: The paper's test, the asymptotic trace test, picks rank 2. The bootstrap's rank is shown too.
    select: *awm
    tests:
      - {label: Rank by the paper's test, of: {quantity: rank_asymptotic}, above: 1, below: 3}
      - {label: By the bootstrap, of: {quantity: rank_bootstrap}}

  - claim: One relation has the coefficients of purchasing power parity
    where: Section 3, equation 6
    rule: Its test does not reject at 5%.
    select: *awm
    tests:
      - {label: p-value, of: {quantity: ppp_pvalue}, above: 0.05}

  - claim: After a financial shock pass-through is positive but low, and not complete
    where: Section 3, Table 3
    rule: The estimate is between 0 and 0.5, and complete pass-through is rejected at 5%.
    select: {<<: *awm, shock: financial}
    tests:
      - {label: Pass-through, of: {quantity: passthrough}, above: 0, below: 0.5}
      - {label: p-value of complete pass-through, of: {quantity: complete_pvalue}, below: 0.05}

  - claim: After a real shock, complete pass-through cannot be rejected
    where: Sections 1 and 3
    rule: Its test does not reject at 5%.
    select: {<<: *awm, shock: real}
    tests:
      - {label: p-value, of: {quantity: complete_pvalue}, above: 0.05}

  - claim: Pass-through is highest after a real shock
    where: Sections 1 and 4
    rule: The estimates after the other two shocks are lower, and all are identified.
    select: {<<: *awm, quantity: passthrough}
    tests:
      - {label: Financial and nominal against real, each: {shock: [financial, nominal]}, less: {shock: real}, below: 0}

  - claim: After a nominal shock it may not even be positive
    where: Section 4
    rule: The estimate is negative, and identified.
    select: {<<: *awm, quantity: passthrough, shock: nominal}
    tests:
      - {label: Pass-through, below: 0}
