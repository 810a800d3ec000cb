# Does a patchy landscape widen coexistence?
studies:
  frontier_patchy_beta: &study
    title: Coexistence on a patchy landscape
    model: group_hunting.lattice
    parameters: {alpha: 0.8, beta_patch: beta - contrast, patch_share: 0.5, steps: 12000}
    sweep:
      <<: &landscapes {L: [64, 128], patch_size: [1, 8], contrast: [0, 0.2, 0.3]}
      beta: {start: 0.325, stop: 0.955, step: 0.01}
    replicates: 3
    seed: 5
    outputs: {time_series: {every: 100}}
    quick: {parameters: {steps: 400}, sweep: {L: [8, 16]}, replicates: 2}
    figures:
      - kind: frontier.patches
        with: [frontier_patchy_alpha]
        caption: >-
          Two habitats, each on half of the landscape, differ in β (at α = 0.8) or in α (at
          β = 0.4). Above, the range of their mean in which every strategy stays above 0.1% through
          the second half of the run, with standard errors. Below, where that range lies; grey was
          run and does not coexist.
  frontier_patchy_alpha:
    <<: *study
    title: Coexistence with patches of their own α
    parameters: {beta: 0.4, alpha_patch: alpha - contrast, patch_share: 0.5, steps: 12000}
    sweep:
      <<: *landscapes
      alpha: {start: 0.365, stop: 0.995, step: 0.01}
    figures: []
