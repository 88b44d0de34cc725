# Snakemake picks this up beside the Snakefile. config/slurm.yaml replaces it, and repeats it.

# Resume after a kill. The workflow takes a lock of its own, which a killed run lets go of.
rerun-incomplete: true
nolock: true

# Each rule has a priority: solving for the best order would cost more than it saves.
scheduler: greedy

# All but the source cache, which would need a home that can be written.
shared-fs-usage: [input-output, persistence, software-deployment, sources, storage-local-copies]
