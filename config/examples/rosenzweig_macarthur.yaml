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

  portraits:
    model: ode
    title: Before and after the Hopf point
    equations: &equations
      x: x*(1 - x/K) - x*y/(1 + x)
      y: 0.5*x*y/(1 + x) - m*y
    bounds: {x: [0, 4.5], y: [0, 3]}
    parameters: {m: 0.2, x0: 1, y0: 0.9}
    sweep: {K: [2, 4]}
    outputs: {equilibria: {}, nullclines: {}, trajectory: {samples: 4001}}
    figures: [phase_portrait]

  bifurcations:
    model: ode
    title: Equilibria and cycles under enrichment
    equations: *equations
    bounds: {x: [0, 10], y: [0, 10]}
    parameters: {m: 0.2, K: 4}
    outputs:
      cycles: {parameter: K, start: 0.1, stop: 6}
      boundaries: {ranges: {K: {start: 0.1, stop: 6}, m: {start: 0.01, stop: 0.45}}}
    figures: [bifurcation_diagram, two_parameter_diagram]
