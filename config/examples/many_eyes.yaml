# A study of a model of your own, which many_eyes.py defines.
studies:
  many_eyes:
    model: many_eyes
    model_file: many_eyes.py
    title: Safety in numbers
    caption: A larger group sees the predator sooner, and shares the risk when it does not.
    sweep:
      group_size: {start: 1, stop: 20, step: 1}
      scan_rate: [0.02, 0.05, 0.2]
    replicates: 8
