# Wolf and Mangel (2007), Strategy, compromise, and cheating in predator–prey games.
# Parameters that are left out take the values of the paper's Table 1.
studies:
  wolf_game:
    model: false_attacks
    title: The game without false attacks
    caption: Killer whales choose an attack rate and sea lions a distance from the haulout.
    outputs:
      curves: {a_max: 0.5, d_max: 30, samples: 1001}
      surfaces: {a_max: 0.5, d_max: 30, samples: 201}
    figures:
      - kind: wolf_mangel.capture
        name: fig1
        caption: Capture probability against distance. It is half its limit at 10 km.
      - kind: wolf_mangel.food
        name: fig2
        caption: The prey's food encounter rate against distance. It is half its limit at 10 km.
      - kind: wolf_mangel.predator_fitness
        name: fig3
        caption: >-
          The predator's fitness and its best attack rate at each distance. The number follows the
          paper's text, not its caption.
      - kind: wolf_mangel.prey_fitness
        name: fig4
        caption: >-
          The prey's fitness, on a logarithmic scale, and their best distance at each attack rate.
          Here and in Figs 5–7 their curve ends where they survive with probability under
          $10^{-20}$, or where no finite distance is best.
      - kind: wolf_mangel.best_responses
        name: fig5
        caption: >-
          The best responses of predator (dashed) and prey (dotted) cross at the Nash equilibrium.
          The grey path follows the two as they answer each other in turn.

  wolf_false_attacks:
    model: false_attacks
    title: The game with false attacks
    caption: False attacks cost the prey feeding time, and the predator nothing.
    sweep:
      false_rate: [0.1, 0.2, 0.3]
    outputs:
      curves: {a_max: 0.5, d_max: 30, samples: 1001}
      surfaces: {a_max: 0.5, d_max: 30, samples: 201}
    figures:
      - kind: wolf_mangel.prey_fitness
        name: fig6
        caption: >-
          The prey's fitness and best distance with 0.1, 0.2 and 0.3 false attacks an hour.
      - kind: wolf_mangel.best_responses
        name: fig7
        with: [wolf_game]
        caption: >-
          Both best responses with 0.1, 0.2 and 0.3 false attacks an hour. The equilibrium moves
          out along the predator's curve, away from where it lies without them (cross).

  wolf_sweep:
    model: false_attacks
    title: The equilibrium against the rate of false attacks
    caption: From no false attacks to so many that they alone fill the day.
    sweep:
      false_rate: {start: 0, stop: 0.5, step: 0.0005}
    figures:
      - kind: wolf_mangel.equilibrium_sweep
        name: equilibrium_sweep
        caption: >-
          Not in the paper. False attacks drive the prey outwards until the equilibrium ends: the
          best responses first jump past each other, then no distance is far enough, and at last no
          time is left to feed.

  wolf_sensitivity:
    model: false_attacks
    title: Small changes to Table 1
    caption: Each parameter in turn about 10% lower and higher.
    cases:
      - {label: T = 162, T: 162}
      - {label: T = 198, T: 198}
      - {label: q = 10.8, q: 10.8}
      - {label: q = 13.2, q: 13.2}
      - {label: f_K = 11, f_K: 11}
      - {label: f_K = 13, f_K: 13}
      - {label: f_S = 5, f_S: 5}
      - {label: f_S = 7, f_S: 7}
      - {label: mu_max = 0.81, mu_max: 0.81}
      - {label: mu_max = 0.99, mu_max: 0.99}
      - {label: c_mu = 9, c_mu: 9}
      - {label: c_mu = 11, c_mu: 11}
      - {label: i = 0.0009, i: 0.0009}
      - {label: i = 0.0011, i: 0.0011}
      - {label: r = 0.045, r: 0.045}
      - {label: r = 0.055, r: 0.055}
      - {label: Y_max = 0.27, Y_max: 0.27}
      - {label: Y_max = 0.33, Y_max: 0.33}
      - {label: c_Y = 9, c_Y: 9}
      - {label: c_Y = 11, c_Y: 11}
      - {label: h = 1.8, h: 1.8}
      - {label: h = 2.2, h: 2.2}
    sweep:
      false_rate: [0, 0.1, 0.2, 0.3]
    figures: []
