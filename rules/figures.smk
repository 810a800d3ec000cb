rule draw:
    """Draw one figure from finished data."""
    input:
        lambda w: herdlab_run.plan.figure_inputs(herdlab_run.layout, w.study, w.figure),
        herdlab_run.layout.order(herdlab_run.layout.drawn("{study}", "{figure}")),
    output:
        herdlab_run.layout.drawn("{study}", "{figure}"),
    log:
        herdlab_run.layout.log("{study}", "draw-{figure}"),
    wildcard_constraints:
        study=herdlab_run.NAME,
        figure=herdlab_run.NAME,
    conda:
        "../environment.yml"
    threads: 1
    resources:
        mem_mb=lambda w, attempt: herdlab_run.drawing(w).mem_mb(attempt),
        runtime=lambda w, attempt: herdlab_run.drawing(w).runtime(attempt),
    shell:
        herdlab_run.command("draw_figure.py", "study", "figure")


rule drawn:
    input:
        herdlab_run.layout.drawn("{study}", "{figure}"),
    output:
        report(
            herdlab_run.layout.figure("{study}", "{figure}", "png"),
            category="{study}",
            labels=lambda w: herdlab_run.figure_labels(w),
        ),
        herdlab_run.layout.figure("{study}", "{figure}", "pdf"),
    wildcard_constraints:
        study=herdlab_run.studies,
        figure=herdlab_run.figures,
    localrule: True


rule animate:
    input:
        herdlab_run.layout.drawn("{study}", "{figure}"),
    output:
        report(
            herdlab_run.layout.figure("{study}", "{figure}", "gif"),
            category="{study}",
            labels=lambda w: herdlab_run.figure_labels(w),
        ),
    wildcard_constraints:
        study=herdlab_run.studies,
        figure=herdlab_run.figures,
    localrule: True
