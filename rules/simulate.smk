rule simulate:
    """Compute one shard of points into NetCDF pieces in the store."""
    output:
        touch(layout.receipt("{study}", "{digest}", "{shard}")),
    log:
        layout.log("{study}", "simulate-{digest}-{shard}"),
    wildcard_constraints:
        shard=r"[0-9a-f]+-\d+",
    conda:
        "../environment.yml"
    threads: 1
    resources:
        mem_mb=lambda w, attempt: plan.studies[w.study].shard(w.shard).mem_mb(attempt),
        runtime=lambda w, attempt: plan.studies[w.study].shard(w.shard).runtime(attempt),
    shell:
        '"$HERDLAB_PYTHON" "$HERDLAB_SCRIPTS/simulate_shard.py" '
        "{wildcards.study:q} {wildcards.shard:q} > {log:q} 2>&1"


rule reuse:
    """Note that the store already holds every point of a changed study."""
    output:
        touch(layout.receipt("{study}", "{digest}", "reuse-{count}")),
    log:
        layout.log("{study}", "reuse-{digest}-{count}"),
    localrule: True
    conda:
        "../environment.yml"
    threads: 1
    resources:
        mem_mb=10,
        runtime=1,
    shell:
        "echo 'Every point is in the store.' > {log:q}"


rule merge:
    """Stream a study's points from the store into one labelled file."""
    input:
        lambda w: [
            layout.receipt(w.study, plan.studies[w.study].digest, shard)
            for shard in plan.studies[w.study].receipts
        ],
    output:
        update(layout.data("{study}")),
    log:
        layout.log("{study}", "merge"),
    conda:
        "../environment.yml"
    threads: 1
    resources:
        mem_mb=lambda w, attempt: plan.studies[w.study].merging.mem_mb(attempt),
        runtime=lambda w, attempt: plan.studies[w.study].merging.runtime(attempt),
    params:
        study=lambda w: plan.studies[w.study].digest,
    shell:
        '"$HERDLAB_PYTHON" "$HERDLAB_SCRIPTS/merge_study.py" {wildcards.study:q} > {log:q} 2>&1'
