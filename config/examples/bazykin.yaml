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
