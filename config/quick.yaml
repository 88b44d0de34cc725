# For trying things out: snakemake --cores 8 --configfile config/quick.yaml
# With so few draws many jobs are flagged, and their numbers are not for quoting.
effort: 0.05
