# Does coexistence fill the mean-field region as L grows? For a cluster
studies:
  cluster_size:
    title: Coexistence as the lattice grows
    model: group_hunting.lattice
    parameters: {steps: 1024000}
    sweep:
      alpha: {start: 17/32, stop: 31/32, num: 8}
      beta: {start: 17/48, stop: 31/48, num: 8}
      L: [200, 400, 800, 1600]
    cases:
      - {label: random start}
      - {label: ramped start, alpha_start: 0.6, beta_start: 0.5, settle_steps: 300, ramp_steps: 27000}
    replicates: 8
    seed: 1
    outputs: {time_series: {every: 1000}}
    figures: [{kind: frontier.size}]
