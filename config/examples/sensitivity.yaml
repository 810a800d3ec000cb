# Which of Wolf and Mangel's (2007) parameters matter? The ranges are ours: a quarter either side
# of their Table 1, and less for f_S and mu_max. From a false_rate of about 0.18, some of these
# points have no equilibrium.
studies:
  what_matters:
    model: false_attacks
    title: Which parameters decide the equilibrium of predator and prey?
    sample:
      method: sensitivity
      size: 2048
      ranges:
        false_rate: {start: 0, stop: 0.15}
        T: {start: 135, stop: 225}
        q: {start: 9, stop: 15}
        f_K: {start: 9, stop: 15}
        f_S: {start: 5, stop: 7}
        mu_max: {start: 0.8, stop: 1}
        c_mu: {start: 7.5, stop: 12.5}
        i: {start: 0.00075, stop: 0.00125}
        r: {start: 0.0375, stop: 0.0625}
        Y_max: {start: 0.225, stop: 0.375}
        c_Y: {start: 7.5, stop: 12.5}
        h: {start: 1.5, stop: 2.5}
    figures:
      - kind: sensitivity
        variables: [attack_rate, distance, predator_fitness, prey_fitness]
      - {kind: scatter, variables: [prey_fitness]}
    quick:
      sample: {size: 64}
