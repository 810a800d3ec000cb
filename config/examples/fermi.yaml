# The Fermi rule in place of the paper's, from nearly deterministic to nearly neutral.
studies:
  fermi:
    model: group_hunting.lattice
    title: The Fermi rule against temperature
    caption: At a high temperature a site copies its neighbour almost whatever their payoffs.
    parameters: {alpha: 0.8, L: 64, steps: 4000, rule: fermi}
    sweep:
      beta: [0.4, 0.45, 0.5]
      temperature: {start: 0.003, stop: 3, num: 16, scale: log}
    replicates: 4
