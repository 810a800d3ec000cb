# Where does coexistence begin at β = 0.4, and is the transition directed percolation?
studies:
  frontier_critical:
    title: The onset of coexistence at β = 0.4
    model: group_hunting.lattice
    parameters: {beta: 0.4, steps: 64000}
    sweep:
      alpha: [0.45, 0.4505, 0.451, 0.45125, 0.4515, 0.4517, 0.4518, 0.4519, 0.452, 0.4521, 0.4522,
              0.4523, 0.4524, 0.4525, 0.4526, 0.4527, 0.4528, 0.453, 0.4532, 0.4534, 0.4536, 0.4538,
              0.454, 0.45425, 0.4545, 0.455, 0.4555, 0.456, 0.457, 0.458, 0.459, 0.46]
      L: [128, 256]
    replicates: 4
    seed: 2
    outputs: [time_series, densities]
    quick: {parameters: {steps: 2000}, sweep: {L: [24, 32]}, replicates: 3}
    figures:
      - kind: frontier.critical
        caption: >-
          The density of sites that are not 11, after a random start, and what three windows of the
          fit make of it. At the critical point it decays as a power of time, and above it settles
          at a power of the distance. Errors are from a jackknife over replicates.
