# The names that version 0.1.0 made public.
jobs:
  svarx/baseline: EA
  svarx/alternative: EA
  svarx/lags_1: EA
  svarx/lags_3: EA
  svarx/lags_4: EA
  svarx/signs_2: EA
  svarx/signs_4: EA
  svarx/no_oil: EA
  svarx/wuxia: EA
  svarx/short_rates: EA
  svarx/neer: EA
  svarx/latest: EA
  tvp_svar/baseline: EA
  tvp_dfx/baseline: hicp hicp_core hicp_food hicp_energy
  tvp_dfx/shock_uncertainty: hicp hicp_core hicp_food hicp_energy
  tvp_dfx/monetary: hicp hicp_core hicp_food hicp_energy
  tvp_dfx/robust_noise: hicp
  tvp_dfx/latest: hicp hicp_core hicp_food hicp_energy
  tvp_univariate/baseline: hicp hicp_core hicp_food hicp_energy
  pricing_chain/baseline: EA DE FR IT ES
  pricing_chain/relaxed_import_deflator: EA DE FR IT ES
  pricing_chain/relaxed_ppi: EA DE FR IT ES
  pricing_chain/relaxed_hicp: EA DE FR IT ES
  pricing_chain/usd: EA DE FR IT ES
  pricing_chain/reer: EA DE FR IT ES
  pricing_chain/latest: EA DE FR IT ES
  shock_dependent/baseline: EA DE FR IT ES
  shock_dependent/domestic_rate: EA DE FR IT ES
  shock_dependent/monetary_free: EA
  shock_dependent/open_lags: EA
  shock_dependent/open_impact: EA
  shock_dependent/latest: EA DE FR IT ES
  cvar/awm: EA
  cvar/country: EA AT BE BG CY CZ DE DK EE EL ES FI FR HR HU IE IT LT LU LV MT NL PL PT RO SE SI
    SK
  cvar/latest: EA AT BE BG CY CZ DE DK EE EL ES FI FR HR HU IE IT LT LU LV MT NL PL PT RO SE SI SK
  panel_bvar/baseline: CEE
  panel_bvar/since_2008: CEE
  panel_bvar/no_rate: CEE
  panel_bvar/latest: CEE
series: hicp hicp_core hicp_food hicp_energy gdp import_deflator export_deflator ppi industrial_production
  fx_eur import_price neer reer short_rate overnight_rate oil shadow_rate_krippner shadow_rate_wuxia
  awm_hex awm_een awm_ywd awm_stn awm_yer
settings:
  erpt.config.settings:Settings: data catalogue files vintage download_timeout results models seed
    effort seasonal specs
  erpt.config.settings:Specification: extends title units sample shock describe
  erpt.config.settings:ShockSource: source name series geo appreciation
  erpt.config.sample:SampleSpec: frequency start end exclude areas variables min_periods
  erpt.config.sample:Variable: terms transform adjust optional
  erpt.config.sample:Term: series geo weight stand_in required fill partners
  erpt.config.files:FileSource: path geo column sheet adjusted date_order decimal levels
  erpt.config.catalogue:SeriesEntry: title frequency kind adjusted rise areas sources obtain
  erpt.config.catalogue:Source: provider key codes add areas exclude adjusted divide_by multiply_by
    earlier later note
  erpt.models.svar.spec:SvarSpec: shocks restrictions lags exogenous foreign recursive weighting
    stable prior draws chains max_rotations horizon prices fx_rise correction varying_horizon differenced
    optional geo
  erpt.models.tvp_svar.spec:TvpSvarSpec: shocks restrictions lags drift draws keep burn_in chains
    horizons prices fx_rise differenced optional geo
  erpt.models.tvp_dfx.spec:TvpDfxSpec: variable differenced shock_draws sweeps burn_in chains prior_variance
    prior_degrees robust_noise split_year recent_years
  erpt.models.tvp_univariate.spec:TvpUnivariateSpec: variable differenced shock_draws sweeps burn_in
    chains prior_variance prior_degrees robust_noise split_year recent_years
  erpt.models.cvar.spec:CvarSpec: lags max_lags deterministic seasonals dummies rank significance
    price foreign_prices fx_rise shocks confidence critical_values restrictions replications horizon
    geo
  erpt.models.panel_bvar.spec:PanelBvarSpec: prices fx_rise lags draws burn_in chains geo
