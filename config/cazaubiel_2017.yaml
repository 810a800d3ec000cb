# Cazaubiel, Lütz and Arenzon (2017), Collective strategies and cyclic dominance in asymmetric
# predator-prey spatial games. Parameters that are left out take the values of the paper's Table 1.
# A state such as 10 gives the predators' strategy, then the prey's; 1 is to group.
studies:
  cazaubiel_mean_field:
    model: group_hunting.mean_field
    title: The replicator equations
    caption: Every predator meets every prey. The grid misses the phase lines, which are degenerate.
    sweep:
      alpha: {start: 0.008, stop: 0.992, step: 0.008}
      beta: {start: 0.005, stop: 0.995, step: 0.005}
    figures:
      - kind: cazaubiel_diagrams.mean_field
        name: fig1
        caption: >-
          The mean-field phase diagram. Where neither species would settle, both strategies of both
          species coexist on closed orbits; there is no phase 00.

  cazaubiel_orbits:
    model: group_hunting.mean_field
    title: Time courses of the replicator equations
    caption: >-
      At three distances from each phase line, on closed orbits, and 0.005 either side of the β
      above which x first dips. That dip is brief, so G = F = 0.001 slows its clock.
    cases:
      - {alpha: 0.2, beta: 2/3 - k/100}
      - {alpha: 0.2, beta: 2/3 + k/100}
      - {alpha: 1/2 - k/500, beta: 0.2}
      - {alpha: 1/2 + k/500, beta: 0.2}
      - {alpha: 1/2 - k/500, beta: 0.5}
      - {alpha: 0.8, beta: 1/3 - k/250}
      - {alpha: 0.8, beta: 2/3 + k/250}
      - {alpha: 0.65 + k/20, beta: 0.5}
      - {alpha: k/10, beta: (1 + 2*alpha)/(3*(1 + alpha)) - 0.005, G: 0.001, F: 0.001}
      - {alpha: k/10, beta: (1 + 2*alpha)/(3*(1 + alpha)) + 0.005, G: 0.001, F: 0.001}
    sweep:
      k: [1, 2, 4]
    outputs:
      trajectory: {t_end: 20000, samples: 4001}
    figures: []

  cazaubiel_relaxation:
    model: group_hunting.lattice
    title: Relaxation where herding is a strong defence
    caption: On both sides of the transition at β = 2/3, and on it.
    parameters: {alpha: 0.2, L: 100, steps: 100000}
    sweep:
      beta: [0.2, 0.34, 0.36, 0.38, 0.4, 0.42, 0.44, 0.5, 1.8/3, 1.9/3, 1.95/3, 1.98/3, 1.99/3,
             1.995/3, 1.998/3, 1.999/3, 2/3, 2.001/3, 2.002/3, 2.005/3, 2.01/3, 2.02/3, 2.05/3,
             2.1/3, 2.2/3, 0.8, 0.9]
    replicates: 10
    outputs:
      time_series: {per_decade: 30}
    quick:
      parameters: {steps: 10000}
      replicates: 3
    figures:
      - kind: cazaubiel_dynamics.relaxation
        name: fig2
        caption: >-
          One run for each of several β, at α = 0.2. The prey all herd within some tens of MCS. Near
          β = 2/3 the predators first rest on a plateau (dashed: the mean of the runs at 2/3). Panel
          C is the paper's inset: the time τ after which x stays within 0.2 of its limit, with
          standard errors and a power law fitted on each side to the filled points.

  cazaubiel_oscillation:
    model: group_hunting.lattice
    title: Relaxation where herding is a weak defence
    caption: Across the two mean-field transitions, at β = 1/3 and 2/3.
    parameters: {alpha: 0.8, L: 100, steps: 20000}
    sweep:
      beta: [0.2, 0.35, 0.4, 0.5, 0.55, 0.64, 0.8]
    replicates: 10
    outputs:
      time_series: {per_decade: 60}
    quick:
      parameters: {steps: 5000}
      replicates: 3
    figures:
      - kind: cazaubiel_dynamics.oscillation
        name: fig3
        caption: >-
          One run for each of several β, at α = 0.8. Between 1/3 and 2/3 the first oscillation
          passes close to the absorbing states. A run that survives it settles at mixed values.

  cazaubiel_alpha:
    model: group_hunting.lattice
    title: Through the coexistence phase along α
    caption: The paper's text does not give its sizes or run lengths.
    parameters: {beta: 0.4, steps: 8000}
    sweep:
      alpha: [0.4, 0.43, 0.445, 0.45, 0.455, 0.46, 0.47, 0.48, 0.49, 0.5, 0.52, 0.54, 0.55, 0.56,
              0.57, 0.58, 0.59, 0.6, 0.61, 0.62, 0.63, 0.64, 0.65, 0.66, 0.68, 0.7, 0.72, 0.74,
              0.76, 0.78, 0.82, 0.9]
      L: [50, 100, 200, 400]
    replicates: 10
    quick:
      parameters: {steps: 4000}
      sweep:
        L: [25, 50, 100]
      replicates: 4
    figures:
      - kind: cazaubiel_stationary.along_alpha
        name: fig4
        with: [cazaubiel_mean_field, cazaubiel_onset]
        caption: >-
          Stationary shares at β = 0.4. (A, B) Means of the runs that coexist, with standard errors;
          a hollow symbol means that half of the runs or fewer do. Where most runs end in one state,
          that state is drawn. The paper averages all runs instead. (C) The share of the runs with
          each fate. (D) The onset, from longer runs on a finer grid. (E) The minimum of y.

  cazaubiel_onset:
    model: group_hunting.lattice
    title: The onset of coexistence
    caption: Long runs on a grid ten times finer than that of Fig 4.
    parameters: {beta: 0.4, L: 200, steps: 30000}
    sweep:
      alpha: {start: 0.448, stop: 0.4635, step: 0.0005}
    replicates: 4
    outputs:
      time_series: {every: 200}
    quick:
      parameters: {L: 64, steps: 6000}
      replicates: 3
    figures: []

  cazaubiel_readings:
    model: bimatrix.lattice
    title: Two other readings of P_max
    caption: >-
      The paper's game, with αβ/2 added to all the prey's payoffs. That leaves every difference as it
      is, and so the reading spread too. It raises the largest payoff to F = 1, so max gives 5F.
    parameters:
      L: 200
      steps: 8000
      A11: alpha/3
      A12: 1/6
      A21: alpha*beta/2
      A22: beta/2
      B11: 1 - alpha + alpha*beta/2
      B12: 1
      B21: 1/2 + alpha*beta/2
      B22: 1 - beta/2 + alpha*beta/2
      beta: 0.4
    cases: [{alpha: 0.2, beta: 2/3}, {alpha: 0.54}, {alpha: 0.55}, {alpha: 0.56}, {alpha: 0.57},
            {alpha: 0.58}, {alpha: 0.59}, {alpha: 0.6}, {alpha: 0.61}, {alpha: 0.62}, {alpha: 0.63},
            {alpha: 0.64}, {alpha: 0.65}, {alpha: 0.66}, {alpha: 0.68}, {alpha: 0.7}]
    sweep:
      normalisation: [max, spread]
    replicates: 10
    outputs: [time_series]
    quick:
      parameters: {L: 64, steps: 3000}
      replicates: 3
    figures:
      - kind: cazaubiel_stationary.readings
        name: normalisations
        with: [cazaubiel_alpha, cazaubiel_relaxation]
        caption: >-
          Not in the paper. Its P_max can be five times the largest payoff (max), five times their
          range (spread), or for the prey five times their gain with no predators (5F). (A) The
          plateau of Fig 2. (B) The minimum of y in Fig 4, where every run coexists. Bands and bars
          are standard errors.

  cazaubiel_beta:
    model: group_hunting.lattice
    title: Through the coexistence phase along β
    caption: The paper's text does not give its sizes or run lengths.
    parameters: {alpha: 0.8, steps: 8000}
    sweep:
      beta: {start: 0.3, stop: 0.7, step: 0.01}
      L: [50, 100, 200, 400]
    replicates: 10
    quick:
      parameters: {steps: 4000}
      sweep:
        L: [25, 50, 100]
      replicates: 4
    figures:
      - kind: cazaubiel_stationary.along_beta
        name: fig5
        with: [cazaubiel_mean_field]
        caption: >-
          Stationary shares at α = 0.8. (A, B) Means of the runs that coexist, with standard errors;
          a hollow symbol means that half of the runs or fewer do. Where most runs end in one state,
          that state is drawn. The paper averages all runs instead. (C) The share of the runs with
          each fate.

  cazaubiel_diagram:
    model: group_hunting.lattice
    title: The phase diagram on the lattice
    caption: Around the region in which the mean field predicts coexistence.
    parameters: {L: 100, steps: 5000}
    sweep:
      # No point lies on a line of the mean field, however often the cells are halved.
      alpha: {start: 423/1024, stop: 1023/1024, step: 5/256}
      beta: {start: 307/1024, stop: 723/1024, step: 1/64}
    replicates: 3
    refine: {variable: phase, levels: 3}
    quick:
      parameters: {L: 50, steps: 2000}
      refine: {levels: 1}
    figures:
      - kind: cazaubiel_diagrams.lattice
        name: fig6
        with: [cazaubiel_mean_field]
        caption: >-
          The commonest fate of three runs. Coexistence reaches below α = 1/2, but fills only part
          of its mean-field region (dashed). In the rest the lattice loses strategies and ends in
          one state. Borders are speckled where chance decides the fate.

  cazaubiel_sizes:
    model: group_hunting.lattice
    title: The phase diagram against the size of the lattice
    caption: The region of Fig 6 on a coarser grid.
    parameters: {steps: 6000}
    sweep:
      alpha: {start: 0.4125, stop: 0.975, step: 0.0375}
      beta: {start: 0.315, stop: 0.69, step: 0.025}
      L: [25, 50, 100, 200]
    replicates: 3
    quick:
      parameters: {steps: 3000}
      sweep:
        L: [12, 25, 50]
    figures:
      - kind: cazaubiel_diagrams.sizes
        name: fig6_sizes
        with: [cazaubiel_mean_field]
        caption: >-
          Fig 6 across L. Each title gives the share of the mean-field coexistence region (dashed)
          in which the runs still coexist at their end, with its standard error.

  cazaubiel_snapshots:
    model: group_hunting.lattice
    title: Domains in the coexistence phase
    caption: Three points on the way to the border with phase 01.
    parameters: {beta: 0.5, L: 200, steps: 8192}
    sweep:
      alpha: [0.6, 0.7, 0.8]
    replicates: 5
    outputs: [snapshots, densities]
    quick:
      parameters: {steps: 4096}
      replicates: 2
    figures:
      - kind: cazaubiel_patterns.domains
        name: fig7
        caption: >-
          The lattice at β = 0.5 and L = 200. The four states form intertwined domains,
          and those of 00 and 01 grow with α.

  cazaubiel_contests:
    model: group_hunting.lattice
    title: Contests between two states
    caption: A disc of each state inside each other state. The paper does not give L or the radius.
    parameters: {alpha: 0.7, beta: 0.4, L: 64, steps: 40, start: patch, invader_radius: 0.25}
    sweep:
      invader: ["00", "01", "10", "11"]
      resident: ["00", "01", "10", "11"]
    replicates: 20
    outputs:
      snapshots: {times: [0, 40]}
    figures:
      - kind: cazaubiel_patterns.contests
        name: fig8
        caption: >-
          (A) The six contests at α = 0.7 and β = 0.4, each with its winner as the disc; the circle
          is where it began. (B) The invasion graph that they give. An arrow points from a state to
          the one that it gains on both as the disc and around it, and is dashed if other states
          arise between the two.

  cazaubiel_updates:
    model: group_hunting.lattice
    title: Other ways to update
    caption: The paper's rule, and the two others that its authors tried.
    parameters: {L: 100, steps: 8000}
    cases:
      - {label: the paper's rule}
      - {label: independent sites, sites: independent}
      - {label: either site copies, copier: either}
    sweep: &plane
      alpha: [0.42, 0.47, 0.52, 0.56, 0.6, 0.7, 0.8, 0.9]
      beta: [0.25, 0.36, 0.4, 0.45, 0.5, 0.55, 0.6, 0.75]
    replicates: 12
    quick:
      parameters: {L: 64, steps: 2000}
      sweep: &coarse_plane
        alpha: [0.42, 0.47, 0.6, 0.7]
        beta: [0.25, 0.4, 0.5, 0.75]
      replicates: 4
    figures: []

  cazaubiel_loops:
    model: group_hunting.lattice
    title: The contests of Fig 8 across the plane
    caption: At the points of the study of other ways to update, which shows where runs coexist.
    parameters: {L: 64, steps: 40, start: patch, invader_radius: 0.25}
    sweep:
      <<: *plane
      invader: ["00", "01", "10", "11"]
      resident: ["00", "01", "10", "11"]
    replicates: 20
    outputs:
      time_series: {every: 40}
    quick:
      sweep: *coarse_plane
      replicates: 8
    figures: []

  cazaubiel_absorption:
    model: group_hunting.lattice
    title: Absorption inside the coexistence phase
    caption: Every finite lattice ends in one state; the question is when.
    parameters: {steps: 30000}
    cases:
      - {alpha: 0.6, beta: 0.5}
      - {alpha: 0.65, beta: 0.5}
      - {alpha: 0.7, beta: 0.5}
    sweep:
      L: [6, 7, 8, 9, 10, 11, 12, 14, 16, 18, 20, 22, 24, 26]
    replicates: 80
    quick:
      parameters: {steps: 10000}
      sweep:
        L: [6, 8, 10, 12, 14, 16, 20]
      replicates: 24
    figures:
      - kind: cazaubiel_dynamics.absorption
        name: absorption
        with: [cazaubiel_absorption_outside]
        caption: >-
          Described in the paper, but not drawn. (A) The mean lifetime of the lattices that outlast
          their first 200 MCS, with standard errors. A triangle is the 95% lower bound at the first
          size where none absorbed. (B, C) The median time until one state fills the lattice, with
          its 68% interval; a logarithm is a straight line. A triangle marks the end of the runs,
          where half or more outlasted it. At α = 0.54 small lattices end in 11, and large ones
          in 10.

  cazaubiel_absorption_outside:
    model: group_hunting.lattice
    title: Absorption outside the coexistence phase
    caption: >-
      One point in each of the mean field's phases 11, 10 and 01. Then one in each of the phases
      00, 01, 11 and 10 that Fig 6 has inside the mean field's coexistence region.
    parameters: {steps: 3000}
    cases:
      - {alpha: 0.2, beta: 0.5}
      - {alpha: 0.8, beta: 0.2}
      - {alpha: 0.8, beta: 0.8}
      - {alpha: 0.8, beta: 0.35}
      - {alpha: 0.9, beta: 0.55}
      - {alpha: 0.56, beta: 0.63}
      - {alpha: 0.54, beta: 0.6}
    sweep:
      L: [8, 16, 32, 64, 128]
    replicates: 160
    quick:
      parameters: {steps: 2000}
      sweep:
        L: [8, 16, 32, 64]
      replicates: 12
    figures: []
