from herdlab.report.labels import figure_labels


rule draw:
    """Draw one figure from finished data."""
    input:
        lambda w: plan.figure_inputs(layout, w.study, w.figure),
    output:
        report(
            layout.figure("{study}", "{figure}", "png"),
            category="{study}",
            labels=lambda w: figure_labels(plan.studies[w.study].figures[w.figure]),
        ),
        layout.figure("{study}", "{figure}", "pdf"),
    log:
        layout.log("{study}", "draw-{figure}"),
    conda:
        "../environment.yml"
    threads: 1
    resources:
        mem_mb=lambda w, attempt: plan.studies[w.study].drawing.mem_mb(attempt),
        runtime=lambda w, attempt: plan.studies[w.study].drawing.runtime(attempt),
    params:
        figure=lambda w: plan.studies[w.study].figures[w.figure]["digest"],
    shell:
        '"$HERDLAB_PYTHON" "$HERDLAB_SCRIPTS/draw_figure.py" '
        "{wildcards.study:q} {wildcards.figure:q} > {log:q} 2>&1"


use rule draw as animate with:
    output:
        report(
            layout.figure("{study}", "{figure}", "gif"),
            category="{study}",
            labels=lambda w: figure_labels(plan.studies[w.study].figures[w.figure]),
        ),
