# study file -> shards -> data.nc -> figures -> report.html
#
# snakemake --cores 2                          the papers' figures at reduced size
# snakemake --cores 2 --config size=full       at the papers' sizes
# snakemake --cores 2 --configfile study.yaml  your own studies


include: "rules/herdlab.smk"


rule all:
    default_target: True
    input:
        herdlab_run.layout.report,
