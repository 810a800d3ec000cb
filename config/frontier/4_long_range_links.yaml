# At what share of long-range links do global oscillations set in?
studies:
  frontier_rewiring:
    title: Global oscillations from long-range links
    model: group_hunting.lattice
    parameters: &ramp {beta: 0.48, steps: 16000, alpha_start: 0.66, settle_steps: 500, ramp_steps: 1000}
    sweep:
      # Values of alpha share a batch and shares of links do not, so the onset is sought along alpha.
      alpha: {start: 0.68, stop: 0.866, step: 0.006}
      L: [72, 144, 288]
      rewiring: [0, 0.03, 0.1, 0.3, 1]
    replicates: 3
    seed: 4
    outputs: &series {time_series: {every: 40}}
    quick: {parameters: {steps: 3000}, sweep: {L: [12, 16, 24], rewiring: [0, 0.1]}, replicates: 2}
    figures:
      - kind: frontier.rewiring
        with: [frontier_rewiring_400]
        caption: >-
          The variance of x in time at β = 0.48. It falls as 1/L² where distant regions are out of
          step, and does not fall where they oscillate together. The onset is where its exponent
          passes 1. A point at which any run lost a strategy has no exponent, and is marked apart.
  frontier_rewiring_400:
    title: Oscillations on a larger lattice, for longer
    model: group_hunting.lattice
    parameters: {<<: *ramp, steps: 24000, L: 400, rewiring: 0.1}
    sweep:
      alpha: {start: 0.68, stop: 0.86, step: 0.012}
    seed: 4
    outputs: *series
    quick: {parameters: {steps: 6000, L: 32}}
    figures: []
