# Comunale and Kunovac (2017), section 4 and appendix A.2.
baseline:
  title: The paper's model of one exchange rate shock along the pricing chain
  units: [EA, DE, FR, IT, ES]
  sample:
    start: 1992-Q1
    end: 2015-Q2
    variables:
      output_gap: {series: gdp, transform: gap}
      import_deflator: {series: import_deflator}
      ppi: {series: ppi, adjust: true}
      hicp: {series: hicp, adjust: true}
      foreign_prices:
        series: export_deflator
        # Percent. The European Commission's competitiveness weights, mean of 1998 to 2013.
        partners:
          EA: {US: 19, UK: 18, CH: 6, SE: 4, PL: 4, CZ: 3, DK: 2, HU: 2, "NO": 2}
          DE: {US: 11, UK: 9, CH: 3, SE: 2, PL: 3, CZ: 2, DK: 2, HU: 1, "NO": 1, FR: 11, IT: 8, ES: 5, NL: 5, BE: 4, AT: 5, PT: 1}
          FR: {US: 10, UK: 10, CH: 3, SE: 2, PL: 1, CZ: 1, DK: 1, HU: 1, "NO": 1, DE: 17, IT: 10, ES: 8, NL: 5, BE: 4, AT: 1, PT: 1}
          IT: {US: 11, UK: 7, CH: 3, SE: 1, PL: 2, CZ: 1, DK: 1, HU: 1, "NO": 1, DE: 16, FR: 13, ES: 6, NL: 3, BE: 3, AT: 2, PT: 1}
          ES: {US: 7, UK: 9, CH: 1, SE: 1, PL: 1, CZ: 1, DK: 1, "NO": 1, DE: 13, FR: 18, IT: 9, NL: 4, BE: 3, AT: 1, PT: 7}
      fx: {series: neer}
      oil: {series: oil, geo: WORLD}
  lags: 2
  prices: [import_deflator, ppi, hicp]
  fx_rise: appreciation
  correction: {EA: 1.0, DE: 0.57, FR: 0.50, IT: 0.52, ES: 0.41}
  draws: 10000
  placebos: 8
  # Table 1 gives the signs for a depreciation. Here, as in the paper's figures, it is an appreciation.
  shocks: [exchange_rate]
  restrictions:
    short_run:
      horizons: 0-1
      table:
        fx:              "+"
        import_deflator: "-"
        ppi:             "-"
        hicp:            "-"
        foreign_prices:  "+"

relaxed_import_deflator:
  <<: &variant {extends: baseline, placebos: 0}
  title: No sign on import prices
  restrictions: {short_run: {table: {import_deflator: "."}}}

relaxed_ppi:
  <<: *variant
  title: No sign on producer prices
  restrictions: {short_run: {table: {ppi: "."}}}

relaxed_hicp:
  <<: *variant
  title: No sign on consumer prices
  restrictions: {short_run: {table: {hicp: "."}}}

usd:
  <<: *variant
  title: The dollar rate and US export prices
  sample:
    variables:
      foreign_prices: {series: export_deflator, geo: US}
      fx: {series: fx_eur, geo: US}
  # Every member has the same dollar rate, so there is nothing to correct.
  correction: 1.0

reer:
  <<: *variant
  title: The real effective exchange rate
  sample: {variables: {fx: {series: reer}}}

eonia:
  <<: *variant
  title: With the overnight rate, EONIA, and no sign on it (section 4.1)
  units: [EA]
  sample:
    variables:
      rate: {series: overnight_rate, geo: EA, transform: level}

output_gap:
  <<: *variant
  title: An appreciation also lowers the output gap (section 4.1)
  units: [EA]
  restrictions: {short_run: {table: {output_gap: "-"}}}

# Footnote 17 gives the frequency, the span, the exchange rate and block exogeneity, and no more.
non_euro:
  title: The euro-dollar rate and the prices of members outside the euro area, monthly (footnote 17)
  units: [CZ, DK, HU, PL, RO, SE]
  sample:
    frequency: M
    start: 2000-02
    end: 2015-06
    variables:
      fx: {series: fx_eur, geo: US}
      oil: {series: oil, geo: WORLD}
      output_gap: {series: industrial_production, transform: gap}
      ppi: {series: ppi, adjust: true}
      hicp: {series: hicp, adjust: true}
  lags: 2
  foreign: [fx, oil]
  prices: [ppi, hicp]
  fx_rise: appreciation
  horizon: 24
  draws: 2000
  placebos: 8
  placebo_draws: 200
  # The three home shocks take up all that cannot move the dollar or oil, so the first is foreign.
  shocks: [exchange_rate, home_output, home_ppi, home_hicp]
  restrictions:
    short_run:
      horizons: 0-1
      table:
        fx:         "+  .  .  ."
        ppi:        "-  .  .  ."
        hicp:       "-  .  .  ."
    small_country:
      horizons: 0
      table:
        fx:         ".  0  0  0"
        oil:        ".  0  0  0"
        output_gap: ".  +  0  0"
        ppi:        ".  .  +  0"
        hicp:       ".  .  .  +"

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
  draws: 4000
  sample:
    exclude: [{start: 2020-Q1, end: 2023-Q2}]
