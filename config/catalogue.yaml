# What each series is, and where it is downloaded from. docs/data.md explains the fields.
# Each area comes from the first source that has it up to date; any later one is reported as a fallback.
# Eurostat comes before FRED, whose keyless route stalls on some machines.
# To correct or add an entry, put what differs under `catalogue:` in your settings.

hicp:
  title: HICP, all items
  frequency: M
  kind: index
  areas: &europe [EA, AT, BE, BG, CY, CZ, DE, DK, EE, EL, ES, FI, FR, HR, HU, IE, IT, LT, LU, LV, MT, NL, PL, PT, RO, SE, SI, SK]
  sources:
    # prc_hicp_midx and the ECB's ICP still answer, but end in 2025-12.
    eurostat: &hicp
      provider: eurostat
      key: prc_hicp_minr/M.I25.TOTAL.{geo}
      codes: {EA: [EA, EA21, EA20]}  # EA has changing composition, as the ECB's U2 has
    ecb: {provider: ecb, key: "HICP/M.{geo}.N.000000.4D0.INX"}

hicp_core:
  title: HICP without food and energy
  frequency: M
  kind: index
  areas: *europe
  sources:
    eurostat: {<<: *hicp, key: "prc_hicp_minr/M.I25.TOT_X_NRG_FOOD.{geo}"}
    ecb: {provider: ecb, key: "HICP/M.{geo}.N.XEF000.4D0.INX"}

hicp_food:
  title: HICP, food  # with alcohol and tobacco
  frequency: M
  kind: index
  areas: *europe
  sources:
    eurostat: {<<: *hicp, key: "prc_hicp_minr/M.I25.FOOD.{geo}"}
    ecb: {provider: ecb, key: "HICP/M.{geo}.N.FOOD00.4D0.INX"}

hicp_energy:
  title: HICP, energy
  frequency: M
  kind: index
  areas: *europe
  sources:
    eurostat: {<<: *hicp, key: "prc_hicp_minr/M.I25.NRG.{geo}"}
    ecb: {provider: ecb, key: "HICP/M.{geo}.N.NRGY00.4D0.INX"}

hicp_goods:
  title: HICP, industrial goods without energy
  frequency: M
  kind: index
  areas: *europe
  replaceable: true
  sources:
    eurostat: {<<: *hicp, key: "prc_hicp_minr/M.I25.IGD_NNRG.{geo}"}
    ecb: {provider: ecb, key: "HICP/M.{geo}.N.IGXE00.4D0.INX"}

hicp_services:
  title: HICP, services
  frequency: M
  kind: index
  areas: *europe
  replaceable: true
  sources:
    eurostat: {<<: *hicp, key: "prc_hicp_minr/M.I25.SERV.{geo}"}
    ecb: {provider: ecb, key: "HICP/M.{geo}.N.SERV00.4D0.INX"}

cpi:
  title: Consumer prices  # national definition
  frequency: M
  kind: index
  areas: &world [EA, AE, AT, AU, BA, BE, BG, BR, CA, CH, CL, CN, CO, CY, CZ, DE, DK, DZ, EE, EL, ES, FI, FR, HK, HR, HU, ID, IE, IL, IN, IS, IT, JP, KR, LT, LU, LV, MA, MK, MT, MX, MY, NL, "NO", NZ, PE, PH, PL, PT, RO, RS, RU, SA, SE, SG, SI, SK, TH, TR, TW, UK, US, ZA]
  replaceable: true
  sources:
    bis: &bis {provider: bis, key: "WS_LONG_CPI/M.{geo}.628", areas: *world}

gdp:
  title: Real GDP
  frequency: Q
  kind: index
  adjusted: true
  areas: [EA, AT, BE, BG, CY, CZ, DE, DK, EE, EL, ES, FI, FR, HR, HU, IE, IT, LT, LU, LV, MT, NL, PL, PT, RO, SE, SI, SK, US]
  sources:
    eurostat: &accounts
      provider: eurostat
      key: namq_10_gdp/Q.CLV20_MEUR.SCA.B1GQ.{geo}
      codes: &accounts_codes {EA: [EA21, EA20, EA19, EA]}  # fixed composition first: no step at an enlargement
      exclude: [UK, US]
    no_calendar: {<<: *accounts, key: "namq_10_gdp/Q.CLV20_MEUR.SA.B1GQ.{geo}"}
    # The order of this dataset's dimensions has not been seen, so both likely ones are tried.
    international: &international {provider: eurostat, key: "naidq_10_gdp/Q.CLV_I10.SCA.B1GQ.{geo}", areas: [US], unless_changed: [fred]}
    international_reordered: {<<: *international, key: "naidq_10_gdp/Q.SCA.CLV_I10.B1GQ.{geo}"}
    fred: {provider: fred, key: GDPC1, areas: [US]}

import_deflator:
  title: Import deflator  # goods and services, national currency
  frequency: Q
  kind: index
  adjusted: true
  areas: *europe
  sources:
    eurostat: {<<: *accounts, key: "namq_10_gdp/Q.PD20_NAC.SCA.P7.{geo}"}
    in_euro: {<<: *accounts, key: "namq_10_gdp/Q.PD20_EUR.SCA.P7.{geo}", areas: [EA]}
    implicit:
      <<: *accounts
      key: namq_10_gdp/Q.CP_MNAC.SCA.P7.{geo}
      divide_by: [{provider: eurostat, key: "namq_10_gdp/Q.CLV20_MNAC.SCA.P7.{geo}", codes: *accounts_codes}]
    no_calendar: {<<: *accounts, key: "namq_10_gdp/Q.PD20_NAC.SA.P7.{geo}"}
    implicit_no_calendar:
      <<: *accounts
      key: namq_10_gdp/Q.CP_MNAC.SA.P7.{geo}
      divide_by: [{provider: eurostat, key: "namq_10_gdp/Q.CLV20_MNAC.SA.P7.{geo}", codes: *accounts_codes}]

export_deflator:
  title: Export deflator  # goods and services, national currency
  frequency: Q
  kind: index
  adjusted: true
  areas: [AT, BE, BG, CY, CZ, DE, DK, EE, EL, ES, FI, FR, HR, HU, IE, IT, LT, LU, LV, MT, NL, PL, PT, RO, SE, SI, SK, CH, "NO", UK, US]
  sources:
    eurostat: {<<: *accounts, key: "namq_10_gdp/Q.PD20_NAC.SCA.P6.{geo}"}
    implicit:
      <<: *accounts
      key: namq_10_gdp/Q.CP_MNAC.SCA.P6.{geo}
      divide_by: [{provider: eurostat, key: "namq_10_gdp/Q.CLV20_MNAC.SCA.P6.{geo}", codes: *accounts_codes}]
    no_calendar: {<<: *accounts, key: "namq_10_gdp/Q.PD20_NAC.SA.P6.{geo}"}
    implicit_no_calendar:
      <<: *accounts
      key: namq_10_gdp/Q.CP_MNAC.SA.P6.{geo}
      divide_by: [{provider: eurostat, key: "namq_10_gdp/Q.CLV20_MNAC.SA.P6.{geo}", codes: *accounts_codes}]
    international: &international_exports
      provider: eurostat
      key: naidq_10_gdp/Q.CP_MNAC.SCA.P6.{geo}
      divide_by: [{provider: eurostat, key: "naidq_10_gdp/Q.CLV_I10.SCA.P6.{geo}"}]
      areas: [UK, US]
      unless_changed: [us, uk]
    international_reordered:
      <<: *international_exports
      key: naidq_10_gdp/Q.SCA.CP_MNAC.P6.{geo}
      divide_by: [{provider: eurostat, key: "naidq_10_gdp/Q.SCA.CLV_I10.P6.{geo}"}]
    us: {provider: fred, key: A020RD3Q086SBEA, areas: [US]}
    us_goods: {provider: fred, key: IQ, areas: [US], adjusted: false, note: export prices of goods only}
    # The UK has left namq_10_gdp. These ids are inferred from those of other countries.
    uk: &uk_exports
      provider: fred
      key: NXSAXDCGBQ
      divide_by: [{provider: fred, key: NXRSAXDCGBQ}]
      areas: [UK]
    uk_oecd: {<<: *uk_exports, key: GBREXPORTQDSNAQ}

import_share:
  <<: &share
    frequency: Q
    kind: rate
    adjusted: true
    areas: *europe
    replaceable: true
  title: Imports, percent of GDP  # goods and services
  sources:
    eurostat: {<<: *accounts, key: "namq_10_gdp/Q.PC_GDP.SCA.P7.{geo}"}
    implicit:
      <<: *accounts
      key: namq_10_gdp/Q.CP_MNAC.SCA.P7.{geo}
      divide_by: &nominal_gdp [{provider: eurostat, key: "namq_10_gdp/Q.CP_MNAC.SCA.B1GQ.{geo}", codes: *accounts_codes}]
    no_calendar: {<<: *accounts, key: "namq_10_gdp/Q.PC_GDP.SA.P7.{geo}"}

export_share:
  <<: *share
  title: Exports, percent of GDP
  sources:
    eurostat: {<<: *accounts, key: "namq_10_gdp/Q.PC_GDP.SCA.P6.{geo}"}
    implicit: {<<: *accounts, key: "namq_10_gdp/Q.CP_MNAC.SCA.P6.{geo}", divide_by: *nominal_gdp}
    no_calendar: {<<: *accounts, key: "namq_10_gdp/Q.PC_GDP.SA.P6.{geo}"}

ppi:
  title: Producer prices  # industry without construction, domestic market
  frequency: M
  kind: index
  areas: *europe
  sources:
    eurostat: &business
      provider: eurostat
      key: sts_inppd_m/M.PRC_PRR_DOM.B-E36.NSA.I21.{geo}
      codes: {EA: [EA21, EA20, EA19]}
    all_markets:
      <<: *business
      key: sts_inpp_m/M.PRC_PRR.B-E36.NSA.I21.{geo}
      note: domestic and export markets together

ppi_total:
  title: Producer prices, all markets  # industry without construction, domestic and export
  frequency: M
  kind: index
  areas: *europe
  replaceable: true
  sources:
    eurostat: {<<: *business, key: "sts_inpp_m/M.PRC_PRR.B-E36.NSA.I21.{geo}"}

industrial_production:
  title: Industrial production
  frequency: M
  kind: index
  adjusted: true
  areas: *europe
  sources:
    eurostat: {<<: *business, key: "sts_inpr_m/M.PRD.B-D.SCA.I21.{geo}"}

fx_eur:
  title: Currency per euro  # monthly mean; per ECU before 1999
  frequency: M
  kind: index
  rise: depreciation
  areas: [CZ, DK, HU, PL, RO, SE, US]
  sources:
    ecb: &reference_rate
      provider: ecb
      key: EXR/M.{geo}.EUR.SP00.A
      codes: &currencies {CZ: CZK, DK: DKK, HU: HUF, PL: PLN, RO: RON, SE: SEK, CH: CHF, "NO": NOK, UK: GBP, US: USD}
      earlier:
        - &ecu_rate {provider: eurostat, key: "ert_bil_eur_m/M.AVG.NAC.{geo}", codes: *currencies}
    eurostat: *ecu_rate

import_price:
  title: Import prices  # unit values of goods, national currency
  frequency: M
  kind: index
  areas: [CZ, HU, PL, RO]
  sources:
    # Eurostat computes unit values from trade in euro.
    eurostat: &unit_values
      provider: eurostat
      key: ext_st_27_2020msbec/M.IMP.IVU.WORLD.TOTAL.{geo}
      multiply_by: [*reference_rate, *ecu_rate]
    from_the_eu:
      <<: *unit_values
      key: ext_st_27_2020msbec/M.IMP.IVU.EU27_2020.TOTAL.{geo}
      note: imports from the EU only

neer:
  title: Nominal effective exchange rate  # against 42 partners
  frequency: M
  kind: index
  rise: appreciation
  areas: *europe
  sources:
    eurostat: &effective
      provider: eurostat
      key: ert_eff_ic_m/M.NEER_IC42.I15.{geo}
      codes: {EA: [EA21, EA20]}
      areas: [EA, EA20, EA21, EU27_2020, AT, AU, BE, BG, BR, CA, CH, CN, CY, CZ, DE, DK, EE, EL, ES, FI, FR, HK, HR, HU, IE, IT, JP, KR, LT, LU, LV, MT, MX, NL, "NO", NZ, PL, PT, RO, RU, SE, SI, SK, TR, UK, US]
    newer_base: {<<: *effective, key: "ert_eff_ic_m/M.NEER_IC42.I20.{geo}", unless_changed: [eurostat]}
    ecb: {provider: ecb, key: EXR/M.E03.EUR.EN00.A, areas: [EA], note: the ECB's broad group of partners}
    bis: &beyond_the_eu {<<: *bis, key: "WS_EER/M.N.B.{geo}", exclude: *europe, note: the BIS's broad basket}

reer:
  title: Real effective exchange rate  # against 42 partners, by consumer prices
  frequency: M
  kind: index
  rise: appreciation
  areas: *europe
  sources:
    eurostat: {<<: *effective, key: "ert_eff_ic_m/M.REER_IC42_CPI.I15.{geo}"}
    newer_base: {<<: *effective, key: "ert_eff_ic_m/M.REER_IC42_CPI.I20.{geo}", unless_changed: [eurostat]}
    ecb: {provider: ecb, key: EXR/M.E03.EUR.ERC0.A, areas: [EA], note: the ECB's broad group of partners}
    bis: {<<: *beyond_the_eu, key: "WS_EER/M.R.B.{geo}"}

# Apart from `neer` and `reer`, so that a country in the EU can have both baskets in one run.
neer_broad:
  <<: &broad
    frequency: M
    kind: index
    rise: appreciation
    areas: *world
    unless_file: neer
    replaceable: true
  title: Nominal effective exchange rate, broad basket
  sources:
    bis: {<<: *bis, key: "WS_EER/M.N.B.{geo}"}

reer_broad:
  <<: *broad
  title: Real effective exchange rate, broad basket
  sources:
    bis: {<<: *bis, key: "WS_EER/M.R.B.{geo}"}

short_rate:
  title: Three-month rate
  frequency: M
  kind: rate
  areas: [EA, CZ, DK, HU, PL, RO, SE, US]
  sources:
    ecb: {provider: ecb, key: FM/M.U2.EUR.RT.MM.EURIBOR3MD_.HSTA, areas: [EA]}
    eurostat: {provider: eurostat, key: "irt_st_m/M.IRT_M3.{geo}", exclude: [US]}
    eurostat_us: &us_rate {provider: eurostat, key: "irt_st_m/M.IRT_M3.{geo}", areas: [US], unless_changed: [fred]}
    fred: {provider: fred, key: TB3MS, areas: [US], note: Treasury bills in place of the money market rate}

overnight_rate:
  title: Overnight rate
  frequency: M
  kind: rate
  areas: [EA, CZ, DK, HU, PL, RO, SE, US]
  sources:
    ecb:
      provider: ecb
      key: FM/M.U2.EUR.4F.MM.EONIA.HSTA
      areas: [EA]
      # EONIA ended in 2021. From 2019-10 it was the euro short-term rate plus 0.085 points.
      later: &euro_short_term_rate
        - {provider: ecb, key: EST/B.EU000A2X2A25.WT, add: 0.085}
        - {provider: ecb, key: FM/M.U2.EUR.4F.MM.UONSTR.HSTA, add: 0.085}
    ecb_daily: {provider: ecb, key: EON/D.EONIA_TO.RATE, areas: [EA], later: *euro_short_term_rate}
    eurostat: {provider: eurostat, key: "irt_st_m/M.IRT_DTD.{geo}", exclude: [US]}
    eurostat_us: &federal_funds {<<: *us_rate, key: "irt_st_m/M.IRT_DTD.{geo}"}
    fred: {provider: fred, key: FEDFUNDS, areas: [US]}

official_rate:
  title: Policy rate  # monthly mean
  frequency: M
  kind: rate
  areas: [EA, US]
  replaceable: true
  sources:
    ecb: {provider: ecb, key: FM/D.U2.EUR.4F.KR.MRR_RT.LEV, areas: [EA]}  # main refinancing operations
    eurostat_us: *federal_funds
    fred: {provider: fred, key: FEDFUNDS, areas: [US]}

oil:
  title: Brent oil, dollars
  frequency: M
  kind: index
  areas: [WORLD]
  sources:
    fred: {provider: fred, key: MCOILBRENTEU}
    daily: {provider: fred, key: DCOILBRENTEU}

# No provider has the series below: name a file for them under `files:` in your settings.

fx_usd:
  title: Currency per dollar
  frequency: M
  kind: index
  rise: depreciation
  replaceable: true
  obtain: your central bank's monthly or daily rates

shadow_rate_krippner:
  title: Shadow rate (Krippner)
  frequency: M
  kind: rate
  areas: [EA, US]
  obtain: Leo Krippner's workbook of shadow short rate estimates, from ljkmfa.com

shadow_rate_wuxia:
  title: Shadow rate (Wu and Xia)
  frequency: M
  kind: rate
  areas: [EA, US]
  obtain: shadowrate_ECB.xls from Jing Cynthia Wu's website, and WuXiaShadowRate.xlsx from the Atlanta Fed

awm_hex:
  <<: &area_wide_model
    frequency: Q
    kind: index
    areas: [EA]
    obtain: the Area-Wide Model database (awm19up18.csv), from the Euro Area Business Cycle Network, eabcn.org
  title: "Area-Wide Model: HICP without energy"
awm_een: {<<: *area_wide_model, title: "Area-Wide Model: effective exchange rate", rise: depreciation}
awm_ywd: {<<: *area_wide_model, title: "Area-Wide Model: world GDP deflator", adjusted: true}
awm_stn: {<<: *area_wide_model, title: "Area-Wide Model: short rate", kind: rate}
awm_yer: {<<: *area_wide_model, title: "Area-Wide Model: real GDP", adjusted: true}
