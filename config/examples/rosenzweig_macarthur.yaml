# The paradox of enrichment: above K = 7/3 the equilibrium gives way to a growing cycle.
studies:
  enrichment:
    model: ode
    title: Rosenzweig and MacArthur's predator and prey
    caption: A richer habitat destabilises coexistence, and the prey's troughs deepen towards 0.
    equations:
      x: x*(1 - x/K) - x*y/(1 + x)
      y: 0.5*x*y/(1 + x) - m*y
    bounds: {x: [0, 10], y: [0, 10]}
    parameters: {m: 0.2, x0: 1, y0: 1, t_end: 5000}
    sweep:
      K: {start: 1, stop: 6, num: 101}
    outputs: [attractor]
    figures:
      - {kind: curves, variables: [x_min, x_max, y_mean, period]}
