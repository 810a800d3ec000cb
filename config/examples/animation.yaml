# A film of one run, with stills and the course of x and y.
studies:
  animation:
    model: group_hunting.lattice
    title: Four strategies chase each other
    caption: From a random start, domains form and invade one another in a cycle.
    parameters: {alpha: 0.8, beta: 0.45, L: 128, steps: 3000}
    outputs:
      snapshots: {every: 30}
      time_series: {every: 10}
    figures: [animation, snapshots, time_series]
