# Cressman and Garay (2011), The effects of opportunistic and intentional predators on the herding
# behavior of prey. In a phase portrait, cases whose labels agree up to a comma share a panel.
studies:
  cressman_fig1:
    model: herd_choice
    title: Intentional predators
    caption: $f_H(u) = (u + 1)^a - 1$ and $f_S = 2f_H$, with $r = 0$.
    parameters: {scale_S: 2}
    cases:
      - {label: "A, left", exponent_H: 1, C_H: 1, C_S: 4, p0: 0.2, s0: 0.02}
      - {label: "A, right", exponent_H: 1, C_H: 1, C_S: 4, p0: 0.6, s0: 0.02}
      - {label: "B, inner", exponent_H: 1, C_H: 1, C_S: 2, p0: 0.5, s0: 0.6}
      - {label: "B, middle", exponent_H: 1, C_H: 1, C_S: 2, p0: 0.68, s0: 0.6}
      - {label: "B, outer", exponent_H: 1, C_H: 1, C_S: 2, p0: 0.85, s0: 0.6}
      - {label: C, exponent_H: 2, p0: 0.2, s0: 0.2}
      - {label: D, exponent_H: 0.5, p0: 0.75, s0: 0.68}
    outputs:
      trajectory: {t_end: 600, samples: 20001}
      rest_points:
      flow: {samples: 41}
    figures:
      - kind: cressman_garay.portraits
        name: fig1
        caption: >-
          (A) Hunting solitary prey costs too much, so being solitary is a refuge. (B) Linear
          responses give closed orbits. (C) Convex responses give a stable point, and (D) concave
          ones an unstable point inside a heteroclinic cycle.

  cressman_fig2:
    model: herd_choice
    title: Opportunistic predators
    caption: $f_H(u) = (u + 1)^a - 1$; $f_S = f_H$ in panel A, and $(u + 2)^a - 2^a$ in the others.
    cases:
      - {label: "A, to the herd", exponent_H: 0.5, r: 0.9, p0: 0.58, s0: 0.1}
      - {label: "A, away from it", exponent_H: 0.5, r: 0.9, p0: 0.42, s0: 0.9}
      - {label: B, exponent_H: 2, shift_S: 2, r: 0.4, p0: 0.1, s0: 0.5}
      - {label: C, exponent_H: 0.5, shift_S: 2, r: 0.4, p0: 0.48, s0: 0.31}
      - {label: "D, left", exponent_H: 2, shift_S: 2, r: 0.7, p0: 0.05, s0: 0.9}
      - {label: "D, right", exponent_H: 2, shift_S: 2, r: 0.7, p0: 0.3, s0: 0.4}
    outputs:
      trajectory: {t_end: 1000, samples: 20001}
      rest_points:
      flow: {samples: 41}
    figures:
      - kind: cressman_garay.portraits
        name: fig2
        caption: >-
          (A) With concave responses and much opportunism, all prey herd or none does. With less,
          the interior point is (B) stable for convex responses and (C) unstable for concave ones.
          (D) With convex responses and much opportunism, the predator searches only for the herd.

  cressman_outcomes:
    model: herd_choice
    title: Outcomes over exponent and opportunism
    caption: The three pairs of responses of the paper's figures, at equal costs.
    cases:
      - {label: Responses of Fig 1, scale_S: 2}
      - {label: Responses of Fig 2A}
      - {label: Responses of Fig 2B–D, shift_S: 2}
    # Cell centres, which keep clear of the degenerate lines r = 1 and exponent = 1.
    sweep:
      r: {start: 0.0025, stop: 0.9975, step: 0.005}
      exponent_H: {start: 0.11, stop: 2.99, step: 0.02}
    figures:
      - kind: cressman_garay.outcome_map
        name: outcome_map
        with: [cressman_fig2]
        caption: >-
          Not in the paper. What attracts, by the exponent of both responses and the predator's
          opportunism; letters mark the panels of Fig 2. Responses are concave below the dotted line.
          Only the middle pair obeys the assumption $F_S(0) = F_H(0)$.

  cressman_costs:
    model: herd_choice
    title: Hunting costs of an intentional predator
    caption: The responses of Fig 1, from a refuge in the herd to a refuge outside it.
    parameters: {scale_S: 2, C_H: 4}
    sweep:
      C_S: {start: 0.05, stop: 11.95, step: 0.1}
      exponent_H: [0.5, 0.75, 1.5, 2]
    figures: []

  cressman_stability:
    model: herd_choice
    title: Runs from next to the interior point
    caption: Convex, concave and mixed pairs of responses, scaled so that $p^* = s^* = 1/2$.
    parameters:
      scale_H: 1 / (1.5^exponent_H - 1)
      scale_S: 1 / (1.5^exponent_S - 1)
      p0: 0.51
      s0: 0.5
    sweep:
      r: [0, 0.4]
      exponent_H: [0.25, 0.55, 0.85, 1.3, 1.9, 2.5]
      exponent_S: [0.25, 0.55, 0.85, 1.3, 1.9, 2.5]
    outputs:
      trajectory: {t_end: 100, samples: 1001}
    figures: []

  cressman_equal_risks:
    model: herd_choice
    title: Responses that obey the paper's assumption
    caption: $f(u) = ((u + 1)^a - 1)/a$, so that $F_H(0) = F_S(0) = 1$ for any two exponents.
    parameters: {scale_H: 1 / exponent_H, scale_S: 1 / exponent_S, p0: 0.999999, s0: 0.999999}
    sweep:
      r: {start: 0.01, stop: 0.99, step: 0.02}
      exponent_H: [0.1, 0.3, 0.6, 0.9, 1.2, 2, 3, 5]
      exponent_S: [0.1, 0.3, 0.6, 0.9, 1.2, 2, 3, 5]
    outputs:
      trajectory: {t_end: 1, samples: 2}
      rest_points:
    figures: []

  cressman_responses:
    model: herd_choice
    title: Other functional responses
    caption: The responses that the paper discusses and does not draw, with r = 0.
    cases:
      - {label: A, response_H: holling2, response_S: holling2, scale_S: 2, p0: 0.73, s0: 0.7}
      - {label: B, response_H: holling3, response_S: holling3, shift_H: 0.2, shift_S: 0.2,
         p0: 0.55, s0: 0.5}
      - {label: "C, few in the herd", response_H: holling4, scale_H: 0.2, shift_H: 0.01,
         exponent_S: 1, p0: 0.1, s0: 0.1}
      - {label: "C, many in the herd", response_H: holling4, scale_H: 0.2, shift_H: 0.01,
         exponent_S: 1, p0: 0.76, s0: 0.74}
    outputs:
      trajectory: {t_end: 300, samples: 10001}
      rest_points:
      flow: {samples: 201}
    figures:
      - kind: cressman_garay.portraits
        name: other_responses
        caption: >-
          Not in the paper. (A) Holling II responses are concave, so the boundary attracts.
          (B) With Holling III responses the boundary and the interior point both repel, and a limit
          cycle lies between. (C) A herd that defends itself gives three interior points.

  cressman_limit_cycle:
    model: ode
    title: Another rate of change for the prey
    caption: Fig 1D, but the prey change faster while the predator mostly searches for their commoner type.
    equations:
      p: p*(1 - p)*exp((2*p - 1)*(2*s - 1))*(2*(1 - s)/(sqrt(2 - p) + 1) - s/(sqrt(1 + p) + 1))
      s: s*(1 - s)*(sqrt(1 + p) - 2*sqrt(2 - p) + 1)
    parameters: {s0: 0.68, t_end: 3000}
    cases: [{label: inside, p0: 0.7}, {label: outside, p0: 0.995}]
    outputs:
      trajectory: {samples: 15001}
    figures: []
