# Acotto and Venturino (2023), "Modeling the herd prey response to individualistic predators
# attacks", Mathematical Methods in the Applied Sciences, doi:10.1002/mma.9262.
# A parameter that is left out has the value of Figure 1, of (13) and (16), or of (29) and (30).
studies:
  acotto_fig1:
    model: herd_defence.one_prey
    title: One herd and a generalist predator
    parameters: {t_end: 80}
    sweep:
      N0: [0, 5, 15, 30, 55, 70]
      P0: [0, 50, 150, 250]
    outputs: {trajectory: {samples: 3201}, equilibria: {}}
    figures:
      - kind: acotto_venturino.phase_plane
        name: fig1
        caption: >-
          Trajectories for a = 0.2, b = 0.8, e = 0.3, r = 0.7, s = 0.9, H = 150 and K = 50. Large
          herds settle at the stable coexistence equilibrium, as in the paper. Small herds die out in
          finite time and end at (0, H), which the paper calls unstable.

  acotto_basins:
    model: herd_defence.one_prey
    title: Basins of attraction of the one-herd system
    sweep:
      H: [1, 10, 25, 50, 75, 100, 125, 150, 170, 182, 188, 190, 200]
    outputs:
      basins: {resolution: 200, N_max: 70, P_max: 400}
    quick:
      outputs:
        basins: {resolution: 100, N_max: 70, P_max: 400}
    figures:
      - kind: acotto_venturino_additions.basins
        name: basins
        caption: >-
          Not in the paper.
          (A) Where each start ends, at the parameters of Figure 1. The saddle lies on the border
          between coexistence and the loss of the herd. (B) The shares of the same starts against
          the predators' carrying capacity. Coexistence ends abruptly, at a fold.

  acotto_fig2:
    model: herd_defence.two_herds
    title: Two herds, one of them absent or small
    parameters: {t_end: 40}
    cases:
      - {label: without N, N0: 0, M0: 30, P0: 150}
      - {label: without M, N0: 50, M0: 0, P0: 150}
      - {label: a small herd N invades, N0: 8, M0: 146, P0: 78}
      - {label: a small herd M invades, N0: 97, M0: 10, P0: 76}
    outputs: {trajectory: {samples: 801}, equilibria: {}}
    figures:
      - kind: acotto_venturino.invasions
        name: fig2
        caption: >-
          (A, B) The paper's panels: from the starts (14) and (15), with the parameters (13), the
          system settles at $E_{MP}$ and at $E_{NP}$. (C, D) Not in the paper: a small herd that invades
          either equilibrium dies out in finite time, so both are stable in the whole phase space.

  acotto_fig3:
    model: herd_defence.two_herds
    title: Coexistence of two herds and a predator
    parameters: {t_end: 30}
    cases: [{H: 175}, {H: 105}, {H: 50}]
    outputs: {trajectory: {samples: 601}, equilibria: {}}
    figures:
      - kind: acotto_venturino.time_courses
        name: fig3
        caption: >-
          With the parameters (13) and the start (16), the predators settle above both herds,
          between them or below both, according to their carrying capacity H.

  acotto_fig4:
    model: herd_defence.herd_and_solitary
    title: Coexistence of a herd, a solitary prey and a predator
    parameters: {t_end: 50}
    cases: [{K: 300, H: 100}, {K: 100, H: 100}, {K: 300, H: 80}]
    outputs: {trajectory: {samples: 1001}, equilibria: {}}
    figures:
      - kind: acotto_venturino.time_courses
        name: fig4
        caption: >-
          The parameters (29) and the start (30), for three pairs of carrying capacities. N herds
          and M does not. A lies close to a fold: with H above 100.24 its equilibrium is gone.

  acotto_planes:
    model: herd_defence.herd_and_solitary
    title: A herd and a solitary prey, one of them absent
    caption: The starts (20) and (15), with the parameters (29) and the capacities of Figure 4.
    cases:
      - {N0: 0, M0: 250, P0: 450, K: 300, H: 100}
      - {N0: 0, M0: 250, P0: 450, K: 300, H: 80}
      - {N0: 50, M0: 0, P0: 150, K: 300, H: 100}
      - {N0: 50, M0: 0, P0: 150, K: 100, H: 100}
      - {N0: 50, M0: 0, P0: 150, K: 300, H: 80}
    outputs: [equilibria]
    figures: []

  # Figures 5 to 7 vary one parameter of (33) at a time, from the start (34).
  acotto_fig5_H:
    model: herd_defence.one_prey
    title: Five responses against the predators' carrying capacity
    parameters: {a: 0.01, b: 0.2, e: 0.6, r: 0.5, s: 0.8, K: 100, t_end: 5000}
    sweep:
      H: {start: 1, stop: 100, step: 1}  # The equations divide by H, so not from 0.
      response: [lotka_volterra, holling2, sqrt, sqrt_holling2, defence]
    figures:
      - kind: acotto_venturino.steady_states
        name: fig5
        with: [acotto_fig5_a]
        caption: >-
          The steady states of the five responses as the predators' carrying capacity (left) and
          hunting rate (right) vary, with a marker at the largest value. Above is the paper's phase
          plane, stretched near $N = K$; more prey lie to the right. In B all five follow one curve,
          $sP(P/H - 1) = erN(1 - N/K)$, and differ only in how far. Below, the prey that each costs.

  acotto_fig5_a:
    model: herd_defence.one_prey
    title: Five responses against the hunting rate
    parameters: {b: 0.2, e: 0.6, r: 0.5, s: 0.8, K: 100, H: 80, t_end: 5000}
    sweep:
      a: {start: 0, stop: 0.01, num: 101}
      response: [lotka_volterra, holling2, sqrt, sqrt_holling2, defence]
    figures: []

  acotto_fig6_b:
    model: herd_defence.one_prey
    title: Five responses against the handling time
    parameters: {a: 0.01, e: 0.6, r: 0.5, s: 0.8, K: 100, H: 80, t_end: 5000}
    sweep:
      b: {start: 0.5, stop: 1, num: 51}
      response: [lotka_volterra, holling2, sqrt, sqrt_holling2, defence]
    figures:
      - kind: acotto_venturino.steady_states
        name: fig6
        with: [acotto_fig6_e]
        caption: >-
          As Figure 5, for the product b of handling time and hunting rate (left) and the conversion
          coefficient (right). The Lotka–Volterra prey die out throughout. In A all lie on the
          curve of Figure 5B (dotted), and the two responses without $b$ stay put.

  acotto_fig6_e:
    model: herd_defence.one_prey
    title: Five responses against the conversion coefficient
    parameters: {a: 0.01, b: 0.2, r: 0.5, s: 0.8, K: 100, H: 80, t_end: 5000}
    sweep:
      e: {start: 0, stop: 1, num: 51}
      response: [lotka_volterra, holling2, sqrt, sqrt_holling2, defence]
    figures: []

  acotto_fig7_r:
    model: herd_defence.one_prey
    title: Five responses against the prey's reproduction rate
    parameters: {a: 0.01, b: 0.2, e: 0.6, s: 0.8, K: 100, H: 80, t_end: 5000}
    sweep:
      r: {start: 0.5, stop: 1, num: 51}
      response: [lotka_volterra, holling2, sqrt, sqrt_holling2, defence]
    figures:
      - kind: acotto_venturino.steady_states
        name: fig7
        with: [acotto_fig7_s]
        caption: >-
          As Figure 5, for the reproduction rates of the prey (left) and of the predators (right).

  acotto_fig7_s:
    model: herd_defence.one_prey
    title: Five responses against the predators' reproduction rate
    parameters: {a: 0.01, b: 0.2, e: 0.6, r: 0.5, K: 100, H: 80, t_end: 5000}
    sweep:
      s: {start: 0.5, stop: 1, num: 51}
      response: [lotka_volterra, holling2, sqrt, sqrt_holling2, defence]
    figures: []

  acotto_figA1:
    model: herd_defence.one_prey
    title: The nullclines on either side of the fold
    parameters: {a: 0.7, b: 0.2, e: 0.3, r: 0.5, s: 0.4, H: 5}
    cases: [{K: 30}, {K: 36.8}, {K: 42}]
    outputs: {nullclines: {samples: 1001, N_max: 45}, equilibria: {}}
    figures:
      - kind: acotto_venturino_appendix.nullclines
        name: figA1
        caption: >-
          The nullclines Ψ of the prey and Φ of the predators for a = 0.7, b = 0.2, e = 0.3,
          r = 0.5, s = 0.4 and H = 5. As K grows they touch, and then cross at a saddle (half filled)
          and a stable equilibrium (filled).

  acotto_fold:
    model: herd_defence.one_prey
    title: The equilibria of Figure A1 along K
    parameters: {a: 0.7, b: 0.2, e: 0.3, r: 0.5, s: 0.4, H: 5}
    outputs:
      branches: {parameter: K, start: 20, stop: 60}
    figures:
      - kind: acotto_venturino_additions.bifurcation_diagram
        name: bifurcation
        caption: >-
          Not in the paper.
          Every equilibrium at the parameters of Figure A1. Beyond the fold two of them are stable,
          coexistence and the prey-free state, with a saddle between.

  acotto_hopf:
    model: herd_defence.one_prey
    title: A Hopf bifurcation with a generalist predator
    parameters: {a: 0.7, b: 0.02, e: 0.3, r: 0.9, s: 0.03, K: 10}
    outputs:
      branches: {parameter: H, start: 0.1, stop: 0.16}
    figures:
      - kind: acotto_venturino_additions.bifurcation_diagram
        name: hopf
        caption: >-
          Not in the paper.
          With predators that breed slowly on other food (a = 0.7, b = 0.02, e = 0.3, r = 0.9,
          s = 0.03, K = 10), coexistence loses its stability at a Hopf point, although the paper's
          necessary condition (5) fails.

  acotto_specialists:
    model: herd_defence.one_prey
    title: The specialist predators of the two earlier models
    parameters: {predator: specialist, a: 0.01, b: 0.2, e: 0.6, r: 0.5, K: 100}
    cases:
      - {label: square root, response: sqrt}
      - {label: square root with Holling II, response: sqrt_holling2}
    outputs:
      branches: {parameter: m, start: 0.001, stop: 0.08, num: 317}
    figures:
      - kind: acotto_venturino_additions.bifurcation_diagram
        name: specialists
        caption: >-
          Not in the paper.
          The two models that Section 7 recalls, at the parameters (33). Coexistence meets the
          predator-free state at a transcritical point, and loses its stability at a Hopf point.

  acotto_figA2:
    model: herd_defence.one_prey
    title: The sign of the trace at coexistence
    parameters: {a: 0.7, b: 0.2, e: 0.3}
    cases:
      - {r: 0.5, s: 0.4, K: 150}
      - {r: 0.9, s: 0.1, K: 10}
      - {r: 0.5, s: 0.4, K: 350}
      - {r: 0.9, s: 0.4, K: 40}
    outputs: {nullclines: {samples: 4001}}
    figures:
      - kind: acotto_venturino_appendix.trace_terms
        name: figA2
        caption: >-
          The trace of the Jacobian at a coexistence equilibrium with N* prey is negative where
          A < B (shaded). For a = 0.7, b = 0.2 and e = 0.3 the curves cross not at all, once, twice
          and three times.

  acotto_figB1:
    model: herd_defence.two_herds
    title: Two herds that cannot coexist with the predator
    parameters:
      {a_N: 0.7, a_M: 0.5, b_N: 0.2, b_M: 0.6, c_NM: 0.9, c_MN: 0.4, e_N: 0.3, e_M: 0.8,
       q: 0.1, r: 0.5, s: 0.4, H: 2, J: 15, K: 15}
    outputs: {nullclines: {samples: 301}, equilibria: {}}
    figures:
      - kind: acotto_venturino_appendix.nullcline_surfaces
        name: figB1
        caption: >-
          (A) The surfaces Λ, Θ and Φ on which N, M and P are steady, where they are positive.
          (B) The crests of Λ and Θ, which lie in the coordinate planes. Θ stays below H, the lowest
          value of Φ, so the three surfaces have no point in common.

  # The studies below test the paper's general conditions over wide ranges of its parameters.
  acotto_one_herd:
    model: herd_defence.one_prey
    title: The conditions for coexistence of one herd and its predators
    parameters: {e: 0.3, r: 0.7, t_end: 0}
    sweep:
      a: [0.07, 0.2, 0.7, 2]
      b: [0.02, 0.2, 0.8]
      s: [0.03, 0.2, 0.9]
      K: [3, 10, 50, 150]
      H: {start: 0.03, stop: 300, num: 9, scale: log}
    outputs: [equilibria]
    figures: []

  acotto_competition:
    model: herd_defence.two_herds
    title: Two herds under weak and strong competition
    caption: The parameters (13), but for the competition, $r$ and $H$.
    parameters: {t_end: 0}
    sweep:
      c_NM: [0, 0.0005, 0.002, 0.0039, 0.0041, 0.01]
      c_MN: [0, 0.0007, 0.003, 0.0079, 0.0081, 0.02]
      r: [0.6, 2]
      H: [10, 50, 175, 400, 470, 600]
    outputs: [equilibria]
    figures: []

  acotto_solitary:
    model: herd_defence.herd_and_solitary
    title: A herd and a solitary prey among more and more predators
    caption: The parameters (29), but for the three carrying capacities.
    parameters: {t_end: 0}
    sweep:
      K: [30, 100, 300]
      J: [1, 100, 450]
      H: {start: 0.5, stop: 500, num: 31, scale: log}
    outputs: [equilibria]
    figures: []
