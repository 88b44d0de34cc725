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

# The most CPUs for one submission, and for the steps that stay on the login node.
cores: 4
local-cores: 2

# As in profiles/default/profile.yaml, which this file replaces.
rerun-incomplete: true
nolock: true
scheduler: greedy
shared-fs-usage: [input-output, persistence, software-deployment, sources, storage-local-copies]
