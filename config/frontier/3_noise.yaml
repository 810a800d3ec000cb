# Does coexistence survive the Fermi rule, mutation and mobility?
studies:
  frontier_fermi:
    title: Coexistence under noisy dynamics
    model: group_hunting.lattice
    parameters: {L: 128, steps: 8000, rule: fermi}
    sweep:
      <<: &region
        alpha: {start: 17/32, stop: 31/32, num: 8}
        beta: {start: 17/48, stop: 31/48, num: 8}
      temperature: [0.003, 0.01, 0.03, 0.1, 0.3, 1, 3]
    replicates: 4
    seed: 3
    quick: &quick {parameters: {L: 16, steps: 500}, replicates: 2}
    figures:
      - kind: frontier.noise
        with: [frontier_mutation, frontier_mobility]
        caption: >-
          The share of the mean field's coexistence region in which every strategy keeps at least
          1% of its species, from a random start. The band is the paper's dynamics. Bars are
          standard errors.
  frontier_mutation:
    title: Coexistence with mutation
    model: group_hunting.lattice
    parameters: {L: 128, steps: 8000}
    sweep: {<<: *region, mutation: [0, 1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 1e-2]}
    replicates: 4
    seed: 3
    quick: *quick
    figures: []
  frontier_mobility:
    title: Coexistence with mobility
    model: group_hunting.lattice
    parameters: {L: 128, steps: 8000}
    sweep: {<<: *region, mobility: [0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 0.6]}
    replicates: 4
    seed: 3
    quick: *quick
    figures: []
