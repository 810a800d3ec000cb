# Does a patchy landscape widen coexistence on large lattices? For a cluster
studies:
  cluster_patchy_beta: &study
    title: Coexistence on a patchy landscape
    model: group_hunting.lattice
    parameters: {alpha: 0.8, beta_patch: beta - contrast, patch_share: 0.5, steps: 96000}
    sweep:
      <<: &landscapes {L: [256, 512, 1024], patch_size: [1, 8, 32], contrast: [0, 0.1, 0.2, 0.3]}
      beta: {start: 0.3225, stop: 0.9575, step: 0.005}
    replicates: 8
    seed: 5
    outputs: {time_series: {every: 400}}
    figures: [{kind: frontier.patches, with: [cluster_patchy_alpha]}]
  cluster_patchy_alpha:
    <<: *study
    title: Coexistence with patches of their own α
    parameters: {beta: 0.4, alpha_patch: alpha - contrast, patch_share: 0.5, steps: 96000}
    sweep:
      <<: *landscapes
      alpha: {start: 0.3625, stop: 0.9975, step: 0.005}
    figures: []
