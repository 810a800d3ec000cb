# Classic games of one species
# A test of matrix_game.lattice against exact results, and against values that are quoted from
# Nowak and May (1992) and from Szabó and Tőke (1998).
studies:
  nowak_may:
    model: matrix_game.lattice
    title: The prisoner's dilemma with synchronous imitation of the best
    payoffs: &weak_dilemma [[1, 0], [b, 0]]
    strategies: &roles [cooperate, defect]
    parameters:
      b: 1.9
      L: 400
      steps: 600
      x0: 0.9
      rule: imitate_best
      update: synchronous
      neighbourhood: moore
      opponents: neighbours_and_self
    replicates: 4
    outputs: {time_series: {every: 2}, snapshots: {}, convergence: {}}
    quick:
      parameters: {L: 100, steps: 300}
    figures: [time_series, snapshots]

  szabo_toke:
    model: matrix_game.lattice
    title: The same dilemma under the Fermi rule
    payoffs: *weak_dilemma
    strategies: *roles
    parameters: {L: 256, steps: 10000, rule: fermi, opponents: neighbours_and_self}
    sweep:
      b: {start: 1.3, stop: 1.93, num: 64}
    replicates: 4
    outputs: [convergence]
    quick:
      parameters: {L: 64, steps: 2000}
    figures: [{kind: classic_games.cooperators, name: cooperators}]

  donation:
    model: matrix_game.lattice
    title: The donation game under the Fermi rule
    payoffs: [[1, -r], [1 + r, 0]]
    strategies: *roles
    parameters: {L: 200, steps: 20000, rule: fermi}
    sweep:
      r: {start: 0, stop: 0.0315, num: 64}
    replicates: 4
    outputs: [convergence]
    quick:
      parameters: {L: 64, steps: 2000}
    figures: [{kind: classic_games.cooperators, name: cooperators}]

  ising:
    model: matrix_game.lattice
    title: A coordination game under the logit rule is the Ising model
    payoffs: [[1, -1], [-1, 1]]
    strategies: [up, down]
    parameters: {L: 100, steps: 10000, rule: logit, x0: 1}
    sweep:
      temperature: [1.6, 1.8, 2, 2.1, 2.2, 2.25, 2.3, 2.35, 2.5]
    replicates: 8
    independent: true
    outputs: [convergence]
    quick:
      parameters: {L: 48, steps: 2000}
    figures: [{kind: classic_games.ising, name: magnetisation}]

  moran:
    model: matrix_game.lattice
    title: Fixation of a mutant of constant fitness on regular graphs of 16 sites
    payoffs: [[log(r), log(r)], [0, 0]]
    strategies: [mutant, resident]
    parameters: {rule: birth_death, temperature: 1, score: averaged, start: single}
    cases:
      - {label: Ring, neighbourhood: ring, L: 16}
      - {label: Honeycomb, neighbourhood: honeycomb, L: 4}
      - {label: Square, neighbourhood: von_neumann, L: 4}
      - {label: Triangular, neighbourhood: triangular, L: 4}
    sweep:
      r: [0.8, 1, 1.25, 1.5, 2]
    replicates: 20000
    independent: true
    quick:
      replicates: 1000
    figures: [{kind: classic_games.moran, name: fixation}]
