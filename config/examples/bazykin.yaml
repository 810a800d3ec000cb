# Bazykin's predator and prey: the predators saturate with a, and compete with d.
studies:
  attractors:
    model: ode
    title: What one start reaches in Bazykin's model
    caption: The run cycles where the predators saturate a little and do not compete too much.
    equations:
      x: x - x*y/(1 + a*x) - 0.01*x^2
      y: -y + x*y/(1 + a*x) - d*y^2
    bounds: {x: [0, 110], y: [0, 60]}
    parameters: {x0: 2, y0: 2, t_end: 2000}
    sweep:
      a: {start: 0.02, stop: 1, num: 50}
      d: {start: 0.005, stop: 0.25, num: 50}
    outputs: [attractor]
    figures:
      - {kind: map, variables: [attractor_kind, x_mean, period]}

  special_points:
    model: ode
    title: The bifurcations of Bazykin's model
    equations: &equations
      x: x - x*y/(1 + a*x) - 0.01*x^2
      y: -y + x*y/(1 + a*x) - d*y^2
    bounds: &bounds {x: [0, 110], y: [0, 60]}
    parameters: {a: 0.4, d: 0.1}
    outputs:
      boundaries: {ranges: {a: {start: 0.02, stop: 1.05}, d: {start: 0.0005, stop: 4}}}
      cycles: {parameter: d, start: 0.01, stop: 0.3}
    figures:
      - kind: two_parameter_diagram
        caption: Three equilibria coexist between the folds, which meet in two cusps.
      - kind: bifurcation_diagram
        caption: Along d at a = 0.4. Both branches of cycles end where their period diverges.

  bistability:
    model: ode
    title: Two stable states of coexistence
    equations: *equations
    bounds: *bounds
    parameters: {a: 0.4, d: 0.23, t_end: 1000}
    outputs: {basins: {resolution: 200}}
    figures:
      - {kind: basins, caption: Only a narrow band of starts reaches the state with few prey.}
