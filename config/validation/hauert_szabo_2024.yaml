# Hauert and Szabó (2024), Spontaneous symmetry breaking of cooperation between species. A test of
# the lattice against the authors' published data. Strategy 1 is to cooperate, at the cost r.
studies:
  hauert_szabo:
    model: bimatrix.lattice
    title: The donation game between two species
    caption: >-
      The authors update each species at a site of its own. The start favours one species, so that
      it stays the more cooperative one wherever the two differ.
    parameters:
      L: 200
      steps: 10000
      rule: fermi
      temperature: 0.1
      x0: 0.8
      y0: 0.3
      A11: 1 - r
      A12: -r
      A21: 1
      A22: 0
      B11: A11
      B12: A12
      B21: A21
      B22: A22
    sweep:
      r: [0.0016, 0.005, 0.008, 0.012, 0.015, 0.018, 0.021, 0.024]
      sites: [independent, shared]
    replicates: 8
    quick:
      parameters: {L: 100, steps: 3000}
      replicates: 6
    figures:
      - kind: hauert_szabo.cooperators
        name: cooperators
        caption: >-
          (A) The share of cooperators in each species, against the authors' data at L = 1000.
          Updating both species at one site is another model, in which cooperation lasts far longer;
          it is drawn where every run stays mixed. (B) The difference from the authors' data, with
          standard errors.
