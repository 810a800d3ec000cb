# Where does coexistence begin at beta = 0.4, and is the transition directed percolation?
studies:
  frontier_critical:
    title: The onset of coexistence at β = 0.4
    model: group_hunting.lattice
    parameters: {beta: 0.4, L: 360, steps: 160000}
    sweep:
      alpha: {start: 0.4505, stop: 0.45825, step: 0.00025}
    replicates: 6
    seed: 2
    outputs: [time_series, densities]
    quick: {parameters: {L: 48, steps: 4000}, replicates: 3}
    figures:
      - kind: frontier.critical
        caption: >-
          The density of sites that are not 11, after a random start. At the critical point it
          decays as a power of time, and above it settles at a power of the distance. Dashed lines
          have the exponents of directed percolation in two dimensions. Errors are from a jackknife
          over replicates.
