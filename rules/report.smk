rule publish:
    """Put every figure, claim and record of provenance on one page."""
    input:
        [layout.data(study) for study in plan.studies],
        plan.figure_files(layout),
    output:
        layout.report,
    log:
        layout.private / "report.log",
    conda:
        "../environment.yml"
    threads: 1
    resources:
        mem_mb=lambda w, attempt: 2000 * attempt,
        runtime=lambda w, attempt: 10 * attempt,
    params:
        report=plan.report_digest,
    shell:
        '"$HERDLAB_PYTHON" "$HERDLAB_SCRIPTS/write_report.py" > {log:q} 2>&1'
