rule simulate:
    """Compute one shard of points into NetCDF pieces in the store."""
    output:
        touch(herdlab_run.receipt("{study}", "{shard}")),
    log:
        herdlab_run.layout.log("{study}", "simulate-{shard}"),
    wildcard_constraints:
        study=herdlab_run.NAME,
        shard=r"[0-9a-f]+",
    conda:
        "../environment.yml"
    threads: 1
    resources:
        mem_mb=lambda w, attempt: herdlab_run.simulating(w).mem_mb(attempt),
        runtime=lambda w, attempt: herdlab_run.simulating(w).runtime(attempt),
    shell:
        herdlab_run.command("simulate_shard.py", "study", "shard")


checkpoint refine:
    """Find the points that the boundaries need next, and list their shards."""
    input:
        lambda w: herdlab_run.before_round(w.study, int(w.round)),
    output:
        herdlab_run.layout.round(herdlab_run.plan.run, "{study}", "{round}"),
    log:
        herdlab_run.layout.log("{study}", "refine-{round}"),
    wildcard_constraints:
        study=herdlab_run.NAME,
        round=r"\d+",
    conda:
        "../environment.yml"
    threads: 1
    resources:
        mem_mb=lambda w, attempt: herdlab_run.refining(w).mem_mb(attempt),
        runtime=lambda w, attempt: herdlab_run.refining(w).runtime(attempt),
    shell:
        herdlab_run.command("refine_study.py", "study", "round")


rule merge:
    """Stream a study's points from the store into one labelled file."""
    input:
        lambda w: herdlab_run.before_merging(w.study, checkpoints.refine),
    output:
        touch(herdlab_run.receipt("{study}", "merged")),
    log:
        herdlab_run.layout.log("{study}", "merge"),
    wildcard_constraints:
        study=herdlab_run.NAME,
    conda:
        "../environment.yml"
    threads: 1
    resources:
        mem_mb=lambda w, attempt: herdlab_run.merging(w).mem_mb(attempt),
        runtime=lambda w, attempt: herdlab_run.merging(w).runtime(attempt),
    shell:
        herdlab_run.command("merge_study.py", "study")


rule merged:
    """A current data.nc needs no rule, so nothing that reads it can run again without cause."""
    input:
        herdlab_run.receipt("{study}", "merged"),
        herdlab_run.layout.order(herdlab_run.layout.data("{study}")),
    output:
        herdlab_run.layout.data("{study}"),
    wildcard_constraints:
        study=herdlab_run.outdated_studies,
    localrule: True
