# study file -> shards -> data.nc -> figures -> report.html
#
# snakemake --cores 2                          the papers' figures at reduced size
# snakemake --cores 2 --config size=full       at the papers' sizes
# snakemake --cores 2 --configfile study.yaml  your own studies

from herdlab.workflow.session import Session

session = Session(workflow, config)
layout, plan = session.layout, session.plan


wildcard_constraints:
    study=r"\w[\w.-]*",
    figure=r"\w[\w.-]*",


include: "rules/simulate.smk"
include: "rules/figures.smk"
include: "rules/report.smk"


rule all:
    default_target: True
    input:
        layout.report,


onstart:
    session.start()


onsuccess:
    session.stop()


onerror:
    session.stop()
