rule publish:
    """Put every figure, claim and record of provenance on one page."""
    input:
        [herdlab_run.layout.data(study) for study in herdlab_run.plan.studies],
        herdlab_run.plan.figure_files(herdlab_run.layout),
        herdlab_run.layout.order(herdlab_run.layout.published),
    output:
        herdlab_run.layout.published,
    log:
        herdlab_run.layout.report_log,
    conda:
        "../environment.yml"
    threads: 1
    resources:
        mem_mb=lambda w, attempt: herdlab_run.publishing().mem_mb(attempt),
        runtime=lambda w, attempt: herdlab_run.publishing().runtime(attempt),
    shell:
        herdlab_run.command("write_report.py")


rule published:
    input:
        herdlab_run.layout.published,
    output:
        herdlab_run.layout.report,
    localrule: True
