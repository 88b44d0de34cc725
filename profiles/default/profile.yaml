# Snakemake picks this up beside the Snakefile. config/slurm.yaml replaces it, and repeats it.

# Judge inputs by content whatever their size, so that an unchanged sample reruns nothing.
max-checksum-file-size: 1GB

# Resume after a kill. The workflow takes a lock of its own, which a killed run lets go of.
rerun-incomplete: true
nolock: true

# The jobs are many and alike: solving for the best order would cost more than it saves.
scheduler: greedy
