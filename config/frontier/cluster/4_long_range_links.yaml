# How few long-range links give global oscillations? For a cluster
studies:
  cluster_rewiring:
    title: Global oscillations from long-range links
    model: group_hunting.lattice
    parameters: {beta: 0.48, steps: 96000, alpha_start: 0.66, settle_steps: 500, ramp_steps: 5000}
    sweep:
      alpha: {start: 0.68, stop: 0.932, step: 0.004}
      L: [256, 512, 1024]
      rewiring: [0, 0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1]
    replicates: 8
    seed: 4
    outputs: {time_series: {every: 80}}
    figures: [{kind: frontier.rewiring}]
