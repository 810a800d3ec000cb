# Does a patchy landscape widen coexistence? Half of the landscape has a value of its own.
studies:
  frontier_patchy_beta:
    title: Coexistence on a patchy landscape
    model: group_hunting.lattice
    parameters: {alpha: 0.8, L: 100, steps: 5000, patch_share: 0.5}
    sweep:
      beta: &betas {start: 7/60, stop: 53/60, num: 24}
      beta_patch: *betas
      patch_size: [1, 4, 16]
    replicates: 3
    seed: 5
    quick: &quick {parameters: {L: 16, steps: 300}, replicates: 2}
    figures:
      - kind: frontier.patches
        with: [frontier_patchy_alpha]
        caption: >-
          The range of the landscape's mean β (at α = 0.8) or mean α (at β = 0.4) in which every
          strategy keeps at least 1% of its species, against the difference between the two
          habitats. Bars are standard errors.
  frontier_patchy_alpha:
    title: Coexistence with patches of their own α
    model: group_hunting.lattice
    parameters: {beta: 0.4, L: 100, steps: 5000, patch_share: 0.5}
    sweep:
      alpha: &alphas {start: 13/60, stop: 59/60, num: 24}
      alpha_patch: *alphas
      patch_size: [1, 4, 16]
    replicates: 3
    seed: 5
    quick: *quick
    figures: []
