# Is the onset of coexistence at β = 0.4 directed percolation? For a cluster
studies:
  cluster_critical:
    title: The onset of coexistence at β = 0.4
    model: group_hunting.lattice
    parameters: {beta: 0.4, steps: 1000000}
    sweep:
      alpha: {start: 0.4519, stop: 0.45316, step: 0.00002}
      L: [600, 1200]
    replicates: 16
    seed: 2
    outputs: [time_series, densities]
    figures: [{kind: frontier.critical}]
