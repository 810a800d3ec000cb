# Grows the lattice from which second.yaml starts. From the top of the checkout:
#   herdlab run config/examples/continued/first.yaml --out results/first
studies:
  grown:
    model: group_hunting.lattice
    title: A lattice in coexistence
    parameters: {alpha: 0.8, beta: 0.45, L: 128, steps: 3000}
    outputs: [snapshots]
    figures: [snapshots]
