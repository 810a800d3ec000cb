# Does coexistence fill the mean-field region as L grows?
studies:
  frontier_size:
    title: Coexistence as the lattice grows
    model: group_hunting.lattice
    sweep:
      # The centres of 8 x 8 cells that tile the mean field's coexistence region.
      alpha: {start: 17/32, stop: 31/32, num: 8}
      beta: {start: 17/48, stop: 31/48, num: 8}
      L: [50, 100, 200]
    cases:
      - {label: random start, steps: 16000}
      - &ramp {label: ramped start, steps: 64000, alpha_start: 0.6, beta_start: 0.5,
               settle_steps: 300, ramp_steps: 2700}
    replicates: 3
    seed: 1
    outputs: {time_series: {every: 500}}
    quick:
      sweep: {L: [8, 12, 16]}
      cases: [{label: random start, steps: 8000}, {<<: *ramp, steps: 8000}]
      replicates: 2
    figures:
      - kind: frontier.size
        caption: >-
          The share of the mean field's coexistence region in which every strategy is still present:
          against time (dashed: from a random start), against size at the end of the run, and where.
          A ramped run starts at α = 0.6, β = 0.5 and reaches its own values after 3,000 MCS. Bands
          and bars are standard errors.
