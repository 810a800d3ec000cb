# Where does coexistence begin at beta = 0.4, and is the transition directed percolation?
studies:
  frontier_critical:
    title: The onset of coexistence at β = 0.4
    model: group_hunting.lattice
    parameters: {beta: 0.4, L: 300, steps: 130000}
    sweep:
      alpha: [0.451, 0.45125, 0.4515, 0.45175, 0.452, 0.45225, 0.4525, 0.45275, 0.453,
              0.4535, 0.454, 0.4545, 0.455, 0.456, 0.457, 0.458]
    replicates: 5
    seed: 2
    outputs: [time_series, densities]
    quick: {parameters: {L: 48, steps: 4000}, replicates: 3}
    figures:
      - kind: frontier.critical
        caption: >-
          The density of sites that are not 11, after a random start. At the critical point it
          decays as a power of time, and above it settles at a power of the distance. Dashed lines
          have the exponents of directed percolation in two dimensions. Errors are from a jackknife
          over replicates, and leave out the drift of the fits with their window.
