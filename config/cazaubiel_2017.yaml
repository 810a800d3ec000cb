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

  cazaubiel_relaxation:
    model: group_hunting.lattice
    title: Relaxation where herding is a strong defence
    caption: On both sides of the transition at β = 2/3, and on it, with both readings of P_max.
    parameters: {alpha: 0.2, L: 100, steps: 100000}
    sweep:
      beta: [0.2, 0.4, 0.5, 1.8/3, 1.9/3, 1.95/3, 1.98/3, 1.99/3, 1.995/3, 1.998/3, 1.999/3, 2/3,
             2.001/3, 2.002/3, 2.005/3, 2.01/3, 2.02/3, 2.05/3, 2.1/3, 2.2/3, 0.8, 0.9]
      normalisation: [max, spread]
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

  cazaubiel_absorption_outside:
    model: group_hunting.lattice
    title: Absorption outside the coexistence phase
    caption: One point in each of the phases 11, 10 and 01.
    parameters: {steps: 1000}
    cases:
      - {alpha: 0.2, beta: 0.5}
      - {alpha: 0.8, beta: 0.2}
      - {alpha: 0.8, beta: 0.8}
    sweep:
      L: [8, 16, 32, 64, 128, 256]
    replicates: 30
    quick:
      sweep:
        L: [8, 16, 32, 64, 128]
      replicates: 12
    figures: []

  cazaubiel_absorption:
    model: group_hunting.lattice
    title: Absorption inside the coexistence phase
    caption: Every finite lattice ends in one state; the question is when.
    parameters: {steps: 100000}
    cases:
      - {alpha: 0.6, beta: 0.5}
      - {alpha: 0.7, beta: 0.5}
      - {alpha: 0.8, beta: 0.5}
    sweep:
      L: [4, 6, 8, 10, 12, 14, 16, 20, 24, 28, 32, 40]
    replicates: 30
    quick:
      parameters: {steps: 20000}
      sweep:
        L: [4, 6, 8, 10, 12, 16, 20, 24]
      replicates: 12
    figures:
      - kind: cazaubiel_dynamics.absorption
        name: absorption
        with: [cazaubiel_absorption_outside]
        caption: >-
          Described in the paper, but not drawn. The median time until one state fills the lattice,
          with its 68% confidence interval. Runs that outlast the simulation count as longer than
          all others, so where half or more were still going a triangle marks a lower bound.
          (A) Inside the coexistence phase. (B) Outside it, with fits of a + b ln L.

  cazaubiel_alpha:
    model: group_hunting.lattice
    title: Through the coexistence phase along α
    caption: With both readings of P_max. The paper's text does not give its sizes or run lengths.
    parameters: {beta: 0.4, steps: 12000}
    sweep:
      alpha: [0.4, 0.43, 0.44, 0.45, 0.455, 0.46, 0.47, 0.48, 0.49, 0.5, 0.52, 0.54, 0.55, 0.56,
              0.57, 0.58, 0.59, 0.6, 0.61, 0.62, 0.64, 0.66, 0.68, 0.7, 0.72, 0.74, 0.76, 0.78,
              0.8, 0.85, 0.9, 0.95]
      L: [50, 100, 200]
      normalisation: [max, spread]
    replicates: 10
    quick:
      parameters: {steps: 5000}
      sweep:
        L: [25, 50, 100]
      replicates: 5
    figures:
      - kind: cazaubiel_stationary.along_alpha
        name: fig4
        with: [cazaubiel_mean_field]
        caption: >-
          Stationary shares at β = 0.4: means of the replicates, with standard errors. Coexistence
          begins continuously and earlier than in the mean field, and ends in phase 01 at an α that
          grows with L. The strips give the commonest outcome at each size.
      - kind: cazaubiel_stationary.normalisations
        name: normalisations
        with: [cazaubiel_relaxation]
        caption: >-
          Not in the paper. Its P_max can be five times the largest payoff (max) or five times their
          range (spread). (A) The plateau of Fig 2. (B) The minimum of y in Fig 4, on the largest
          lattice, where every run coexists. Bands and bars are standard errors.

  cazaubiel_diagram:
    model: group_hunting.lattice
    title: The phase diagram on the lattice
    caption: Around the region in which the mean field predicts coexistence.
    parameters: {L: 100, steps: 10000}
    sweep:
      alpha: {start: 0.405, stop: 0.995, step: 0.01}
      beta: {start: 36.5/120, stop: 83.5/120, step: 1/120}
    replicates: 5
    quick:
      parameters: {steps: 4000}
      sweep:
        alpha: {start: 0.4125, stop: 0.9875, step: 0.025}
        beta: {start: 18.5/60, stop: 41.5/60, step: 1/60}
      replicates: 3
    figures:
      - kind: cazaubiel_diagrams.lattice
        name: fig6
        with: [cazaubiel_mean_field]
        caption: >-
          The commonest outcome of the replicates at L = 100. Coexistence reaches below α = 1/2, but
          fills only part of its mean-field region (dashed). In the rest the lattice loses
          strategies and ends in one state.

  cazaubiel_beta:
    model: group_hunting.lattice
    title: Through the coexistence phase along β
    caption: The paper's text does not give its sizes or run lengths.
    parameters: {alpha: 0.8, steps: 12000}
    sweep:
      beta: {start: 0.3, stop: 0.7, step: 0.01}
      L: [25, 50, 100, 200]
    replicates: 10
    quick:
      parameters: {steps: 5000}
      sweep:
        L: [25, 50, 100]
      replicates: 5
    figures:
      - kind: cazaubiel_stationary.along_beta
        name: fig5
        with: [cazaubiel_mean_field]
        caption: >-
          Stationary shares at α = 0.8: means of the replicates, with standard errors. The strips
          give the commonest outcome at each size.

  cazaubiel_sizes:
    model: group_hunting.lattice
    title: The phase diagram against the size of the lattice
    caption: The region of Fig 6 on a coarser grid.
    parameters: {steps: 10000}
    sweep:
      alpha: {start: 0.4125, stop: 0.9875, step: 0.025}
      beta: {start: 0.3, stop: 0.7, step: 0.02}
      L: [25, 50, 100, 200]
    replicates: 3
    quick:
      parameters: {steps: 4000}
      sweep:
        L: [12, 25, 50]
    figures:
      - kind: cazaubiel_diagrams.sizes
        name: fig6_sizes
        with: [cazaubiel_mean_field]
        caption: >-
          Fig 6 across L. Each title gives the share of the mean-field coexistence region (dashed)
          in which the runs still coexist at their end, with its standard error.
