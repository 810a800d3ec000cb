# What if the size of a hunting group evolves? Cazaubiel, Lütz and Arenzon (2017) leave this open.
#
# Lone hunters and packs of three have their payoffs. The pairs are our own assumption: a pair's
# catch lies a share s of the way from a lone hunter's to a pack's, and it is split in two. At
# s = 1/2 each hunter adds the same. Above that, the second adds more than the third.
studies:
  group_size:
    model: matrix_game.lattice
    title: Lone hunters, pairs and packs
    caption: >-
      Lone hunters and packs are those of Cazaubiel et al. (2017). The pairs are our assumption: their
      catch lies a share s of the way from a lone hunter's to a pack's.
    strategies: &strategies
      predator: [lone, pair, pack]
      prey: [solitary, herd]
    payoffs: &payoffs
      predator:
        - [beta*p, alpha*beta*p]
        - [pair_catch/2, pair_catch_in_herd/2]
        - [p/3, e*alpha*p/3]
      prey:
        - [1 - beta*p, 1 - pair_catch, 1 - p]
        - [1 - alpha*beta*p, 1 - pair_catch_in_herd, 1 - e*alpha*p]
    parameters:
      alpha: 0.7
      beta: 0.5
      p: 0.5
      e: 2
      pair_catch: (beta + s*(1 - beta))*p
      pair_catch_in_herd: (beta + s*(e - beta))*alpha*p
      opponents: neighbours_and_self
      L: 100
      steps: 6000
    sweep:
      s: {start: 0.3, stop: 0.8, step: 0.025}
    replicates: 3
    outputs: [convergence, snapshots]
    quick:
      parameters: {L: 32, steps: 1000}

  group_size_mean_field:
    model: matrix_game.mean_field
    title: The same game without space
    caption: Time means under the replicator equations, from equal shares.
    strategies: *strategies
    payoffs: *payoffs
    parameters:
      alpha: 0.7
      beta: 0.5
      p: 0.5
      e: 2
      pair_catch: (beta + s*(1 - beta))*p
      pair_catch_in_herd: (beta + s*(e - beta))*alpha*p
    sweep:
      s: {start: 0.305, stop: 0.795, step: 0.01}
