# Settings of erpt. A file named erpt.yaml in the working folder is laid over the defaults, then any
# file given with --configfile, then --config KEY=VALUE. Every key is in docs/settings.md.

# live (Eurostat, the ECB and FRED), demo (simulated), or a folder of your own files.
data: live

# With live data: run offline on an earlier download, such as 2026-11-05. null takes the newest.
vintage: null

# The output folder. null means results, or results/demo for simulated data.
results: null

# Run only some models or specifications, such as [cvar, svarx/baseline]. null runs all.
models: null

seed: 1

# Multiplies every number of draws: 0.1 to try things out, 10 for smoother bands.
effort: 1.0

# Seasonal adjustment: stl, or x13 (after pip install 'erpt[x13]').
seasonal: stl

# Series to take from your own files, such as
#   shadow_rate_krippner: SSR_Estimates.xlsx
files: {}

# Changes to the specifications, new variants, or null to switch one off, such as
#   svarx:
#     no_oil: null
#     since_1999: {extends: baseline, sample: {start: 1999-Q1}}
specs: {}
