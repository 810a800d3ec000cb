rule simulate:
    """Compute one shard of points into NetCDF pieces in the store."""
    output:
        touch(layout.receipt("{study}", "{shard}")),
    log:
        layout.log("{study}", "simulate-{shard}"),
    wildcard_constraints:
        shard=r"[0-9a-f]+",
    conda:
        "../environment.yml"
    threads: 1
    resources:
        mem_mb=lambda w, attempt: plan.studies[w.study].shards[w.shard].mem_mb(attempt),
        runtime=lambda w, attempt: plan.studies[w.study].shards[w.shard].runtime(attempt),
    shell:
        '"$HERDLAB_PYTHON" "$HERDLAB_SCRIPTS/simulate_shard.py" '
        "{wildcards.study:q} {wildcards.shard:q} > {log:q} 2>&1"


rule merge:
    """Stream a study's points from the store into one labelled file."""
    input:
        lambda w: session.receipts(w.study),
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
    shell:
        '"$HERDLAB_PYTHON" "$HERDLAB_SCRIPTS/merge_study.py" {wildcards.study:q} > {log:q} 2>&1'
