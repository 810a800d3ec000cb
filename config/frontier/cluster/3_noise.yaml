# Do the Fermi rule, mutation and mobility widen coexistence on large lattices? For a cluster
studies:
  cluster_fermi: &study
    title: Coexistence under noisy dynamics
    model: group_hunting.lattice
    parameters: {steps: 96000, rule: fermi}
    sweep:
      temperature: [0.01, 0.03, 0.1, 0.3, 1]
      <<: &grid
        # The centres of 14 x 14 cells that tile the region, and controls around it.
        alpha: [0.2, 0.3, 29/56, 31/56, 33/56, 35/56, 37/56, 39/56, 41/56, 43/56, 45/56, 47/56,
                49/56, 51/56, 53/56, 55/56]
        beta: [0.25, 29/84, 31/84, 33/84, 35/84, 37/84, 39/84, 41/84, 43/84, 45/84, 47/84, 49/84,
               51/84, 53/84, 55/84, 0.75]
        L: [256, 512, 1024]
    replicates: 8
    seed: 3
    outputs: {time_series: {every: 200}}
    figures: [{kind: frontier.noise, with: [cluster_mutation, cluster_mobility]}]
  cluster_mutation:
    <<: *study
    title: Coexistence with mutation
    parameters: {steps: 96000}
    sweep: {mutation: [1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 1e-2], <<: *grid}
    figures: []
  cluster_mobility:
    <<: *study
    title: Coexistence with mobility
    parameters: {steps: 96000}
    sweep: {mobility: [0, 0.01, 0.1, 0.5], <<: *grid}
    figures: []
