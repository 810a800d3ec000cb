# Does coexistence survive the Fermi rule, mutation and mobility?
studies:
  frontier_fermi: &study
    title: Coexistence under noisy dynamics
    model: group_hunting.lattice
    parameters: {steps: 12000, rule: fermi}
    sweep: {L: &sizes [64, 128], temperature: [0.03, 0.1, 1]}
    cases: [
      # A Fibonacci lattice covers the mean field's region with 55 values of each parameter.
      {alpha: 111/220, beta: 111/330}, {alpha: 113/220, beta: 179/330},
      {alpha: 115/220, beta: 137/330}, {alpha: 117/220, beta: 205/330},
      {alpha: 119/220, beta: 163/330}, {alpha: 121/220, beta: 121/330},
      {alpha: 123/220, beta: 189/330}, {alpha: 125/220, beta: 147/330},
      {alpha: 127/220, beta: 215/330}, {alpha: 129/220, beta: 173/330},
      {alpha: 131/220, beta: 131/330}, {alpha: 133/220, beta: 199/330},
      {alpha: 135/220, beta: 157/330}, {alpha: 137/220, beta: 115/330},
      {alpha: 139/220, beta: 183/330}, {alpha: 141/220, beta: 141/330},
      {alpha: 143/220, beta: 209/330}, {alpha: 145/220, beta: 167/330},
      {alpha: 147/220, beta: 125/330}, {alpha: 149/220, beta: 193/330},
      {alpha: 151/220, beta: 151/330}, {alpha: 153/220, beta: 219/330},
      {alpha: 155/220, beta: 177/330}, {alpha: 157/220, beta: 135/330},
      {alpha: 159/220, beta: 203/330}, {alpha: 161/220, beta: 161/330},
      {alpha: 163/220, beta: 119/330}, {alpha: 165/220, beta: 187/330},
      {alpha: 167/220, beta: 145/330}, {alpha: 169/220, beta: 213/330},
      {alpha: 171/220, beta: 171/330}, {alpha: 173/220, beta: 129/330},
      {alpha: 175/220, beta: 197/330}, {alpha: 177/220, beta: 155/330},
      {alpha: 179/220, beta: 113/330}, {alpha: 181/220, beta: 181/330},
      {alpha: 183/220, beta: 139/330}, {alpha: 185/220, beta: 207/330},
      {alpha: 187/220, beta: 165/330}, {alpha: 189/220, beta: 123/330},
      {alpha: 191/220, beta: 191/330}, {alpha: 193/220, beta: 149/330},
      {alpha: 195/220, beta: 217/330}, {alpha: 197/220, beta: 175/330},
      {alpha: 199/220, beta: 133/330}, {alpha: 201/220, beta: 201/330},
      {alpha: 203/220, beta: 159/330}, {alpha: 205/220, beta: 117/330},
      {alpha: 207/220, beta: 185/330}, {alpha: 209/220, beta: 143/330},
      {alpha: 211/220, beta: 211/330}, {alpha: 213/220, beta: 169/330},
      {alpha: 215/220, beta: 127/330}, {alpha: 217/220, beta: 195/330},
      {alpha: 219/220, beta: 153/330},
      # Controls, outside the region.
      {alpha: 0.25, beta: 0.25}, {alpha: 0.25, beta: 0.4},
      {alpha: 0.25, beta: 0.6}, {alpha: 0.25, beta: 0.75},
      {alpha: 0.6, beta: 0.25}, {alpha: 0.9, beta: 0.25},
      {alpha: 0.75, beta: 0.2}, {alpha: 0.6, beta: 0.75},
      {alpha: 0.9, beta: 0.75},
      ]
    replicates: 3
    seed: 3
    outputs: {time_series: {every: 50}}
    quick: {parameters: {steps: 400}, sweep: {L: [12, 16]}, replicates: 2}
    figures:
      - kind: frontier.noise
        with: [frontier_mutation, frontier_mobility]
        caption: >-
          The share of the mean field's coexistence region in which every strategy stays above 0.1%
          through the second half of a run from a random start. Under mutation the rarest must also
          not follow the rate. Controls are points outside the region, which should fail. Bars are
          standard errors.
  frontier_mutation:
    <<: *study
    title: Coexistence with mutation
    parameters: {steps: 12000}
    sweep: {L: *sizes, mutation: [1e-6, 1e-5, 1e-4, 1e-3, 1e-2]}
    figures: []
  frontier_mobility:
    <<: *study
    title: Coexistence with mobility
    parameters: {steps: 12000}
    sweep: {L: *sizes, mobility: [0, 0.01, 0.1, 0.5]}
    figures: []
