# snakemake --workflow-profile config/slurm.yaml      (installed: erpt run --slurm)
# Copy this file to name your site's partition and account. See docs/slurm.md.
executor: slurm
jobs: 50
latency-wait: 60

# Memory and run time double at each retry.
retries: 2

# default-resources:
#   slurm_partition: short
#   slurm_account: my_project

# Most estimations take seconds, so up to 16 share one submission, which runs `cores` at a time.
cores: 4
local-cores: 2
groups:
  - svarx=svar
  - pricing_chain=svar
  - shock_dependent=svar
  - svar=svar
  - tvp_dfx=tvp
  - tvp_univariate=tvp
  - cvar=cvar
  - panel_bvar=panel
group-components:
  - svar=16
  - tvp=16
  - cvar=16
  - panel=16

# As in profiles/default/profile.yaml, which this file replaces.
max-checksum-file-size: 1GB
rerun-incomplete: true
nolock: true
scheduler: greedy
