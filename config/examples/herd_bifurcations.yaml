# The folds, Hopf points and cycles of a herd that fights back. The diagram takes its curves from
# the first study and its cycles from the second.
studies:
  plane:
    model: herd_defence.one_prey
    title: A herd and a slowly breeding generalist
    parameters: &generalist {a: 0.7, e: 0.3, r: 0.9, s: 0.03, K: 10}
    outputs:
      boundaries: {ranges: {H: {start: 0.136, stop: 0.168}, b: {start: 0, stop: 0.06}}}
    figures:
      - kind: two_parameter_diagram
        with: [cycles]
        caption: >-
          Coexistence needs H below the fold. Under the Bogdanov–Takens point it loses its stability
          earlier, as an unstable cycle that bounds its basin shrinks onto it.

  cycles:
    model: herd_defence.one_prey
    parameters: *generalist
    sweep:
      b: {start: 0, stop: 0.048, num: 13}
    outputs:
      cycles: {parameter: H, start: 0.136, stop: 0.168, num: 17}
    figures: []

  section:
    model: herd_defence.one_prey
    title: Across the diagram at b = 0.01
    parameters: {a: 0.7, b: 0.01, e: 0.3, r: 0.9, s: 0.03, K: 10}
    outputs:
      cycles: {parameter: H, start: 0.136, stop: 0.152}
    figures: [bifurcation_diagram]
