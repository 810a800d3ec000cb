# Goes on from the last lattice of first.yaml, which must have run. From the top of the checkout:
#   herdlab run config/examples/continued/second.yaml --out results/second
studies:
  continued:
    model: group_hunting.lattice
    title: The same lattice after a sudden change of β
    start_from: {file: ../../../results/first/grown/data.nc}
    parameters: {alpha: 0.8, L: 128, steps: 3000}
    sweep:
      beta: [0.35, 0.45, 0.6]
    outputs:
      time_series: {every: 10}
      snapshots: {times: [0, 300, 3000]}
    figures: [time_series, snapshots]
