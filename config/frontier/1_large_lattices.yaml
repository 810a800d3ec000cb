# Does coexistence fill the mean-field region as L grows?
studies:
  frontier_size:
    title: Coexistence as the lattice grows
    model: group_hunting.lattice
    parameters: {steps: 6000}
    sweep:
      # The centres of 8 x 8 cells that tile the mean field's coexistence region.
      alpha: {start: 17/32, stop: 31/32, num: 8}
      beta: {start: 17/48, stop: 31/48, num: 8}
      L: [50, 100, 200, 400, 1024]
    cases:
      - {label: random start}
      - {label: ramped start, alpha_start: 0.6, beta_start: 0.5, settle_steps: 300, ramp_steps: 2700}
    replicates: 3
    seed: 1
    outputs: [densities]
    quick: {sweep: {L: [16, 32]}, replicates: 2}
    figures:
      - kind: frontier.size
        caption: >-
          The share of the mean field's coexistence region in which both species stay mixed for
          6,000 MCS, and where. A ramped run starts at α = 0.6, β = 0.5 and reaches its own values
          after 3,000 MCS. Bars are standard errors.
