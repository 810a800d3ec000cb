# At what share of long-range links do global oscillations set in?
studies:
  frontier_rewiring:
    title: Global oscillations from long-range links
    model: group_hunting.lattice
    parameters: {beta: 0.48, steps: 6000, alpha_start: 0.6, settle_steps: 300, ramp_steps: 2000}
    sweep:
      alpha: {start: 0.6, stop: 0.9, step: 0.02}
      L: [100, 200]
      rewiring: [0, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.6, 1]
    replicates: 3
    seed: 4
    outputs: [densities]
    quick: {sweep: {L: [16, 24], rewiring: [0, 0.3, 1]}, replicates: 2}
    figures:
      - kind: frontier.rewiring
        caption: >-
          The variance of x in time at β = 0.48, over its greatest possible value. Without a global
          oscillation it falls as 1/L²; with one it does not. The onset is where it passes 0.02, or
          where the swings remove a strategy. Bars are standard errors.
