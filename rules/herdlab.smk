# herdlab's rules, for its own Snakefile and for a user's: `include: herdlab.RULES`.
#
# Snakemake deletes a job's outputs before it runs and when it fails. So each job that does work
# has only a receipt as its output, and replaces its files whole. A rule without a command then
# declares those files; Snakemake deletes nothing for such a rule.

from herdlab.workflow.session import Session

herdlab_run = Session(workflow, config)


include: "simulate.smk"
include: "figures.smk"
include: "report.smk"


onstart:
    herdlab_run.start()


onsuccess:
    herdlab_run.finish()


onerror:
    herdlab_run.stop()
