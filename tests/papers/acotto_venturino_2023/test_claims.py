import numpy as np
import pytest
from paper_checks import assert_follows_the_data
from paper_data import paper_dataset

from herdlab.papers.acotto_venturino_2023 import formulas
from herdlab.papers.acotto_venturino_2023.claims import CLAIMS
from herdlab.report.verdict import Verdict
from herdlab.storage.provenance import category, parameter


def changed(**changes):
    """Replace variables, wherever a dataset has them, by a function of that dataset."""
    return lambda data: data.assign(
        {
            name: data[name].copy(
                data=(change(data) + 0 * data[name].fillna(0)).transpose(*data[name].dims).values
            )
            for name, change in changes.items()
            if name in data
        }
    )


def all_of_kind(kind):
    return changed(equilibrium_kind=lambda d: category(d.equilibrium_kind, kind))


def spectrum_of_the_formulas(data):
    """Eigenvalues with the trace, determinant and minors that the paper's formulas give."""
    dims = data.equilibrium_N.dims
    trace, determinant, minors = (v.transpose(*dims).fillna(0) for v in formulas.invariants(data))
    companion = np.zeros((*trace.shape, 3, 3))
    companion[..., 0, :] = np.stack([trace, -minors, determinant], axis=-1)
    companion[..., 1, 0] = companion[..., 2, 1] = 1
    roots = np.linalg.eigvals(companion)
    return data.assign(
        eigenvalue_real=data.eigenvalue_real.copy(data=roots.real),
        eigenvalue_imag=data.eigenvalue_imag.copy(data=roots.imag),
    )


ALL_STABLE, NONE_STABLE = changed(stability=lambda d: 0), changed(stability=lambda d: 1)
# By source: changes to every dataset, each of which must turn the verdict or alter the remark.
HOLDING = {
    "Abstract, Figures 5–7": [changed(N=lambda d: d.N - 3 * (d.response == "defence"))],
    "Figure 1": [NONE_STABLE, changed(basin=lambda d: d.basin.where(d.start_N > 31, 0))],
    "Caption of Figure 1": [changed(N=lambda d: 1.01 * d.N)],
    "Section 4.1": [changed(eigenvalue_real=lambda d: 1.0001 * d.eigenvalue_real)],
    "Section 7": [changed(branch_P=lambda d: 1.001 * d.branch_P)],
    "Section 5.1, (9)–(12)": [
        changed(equilibrium_N=lambda d: 1.0001 * d.equilibrium_N),
        lambda d: d.assign(equilibrium_kind=d.equilibrium_kind.where(d.c_NM != 0.0041, -1)),
    ],
    "Figure 2": [NONE_STABLE],
    "Figure 3": [lambda d: d.isel(case=[0, 2, 1])],
    "Figure 4": [changed(M=lambda d: 0)],
    "Section 6.1, (20)": [NONE_STABLE, changed(M=lambda d: 0)],
    "Figure A1": [changed(bifurcation_value=lambda d: 36.7)],
    "Figure A2": [changed(nullcline_trace=lambda d: d.nullcline_trace - 0.05)],
    "Appendix A.1, (A4)": [all_of_kind("E_NP")],
    "Appendix A.2, (A10)": [NONE_STABLE, changed(equilibrium_N=lambda d: 3 * d.equilibrium_N)],
    "Figure B1": [changed(nullcline_M=lambda d: 2 * d.nullcline_M)],
    "Appendix B.1, (A19)": [all_of_kind("E_NMP")],
    "Section 6.1, (28)": [all_of_kind("E_NMP")],
}
DIFFERING = {
    "Section 4.1, Table 2": [changed(N=lambda d: 39, basin_share=lambda d: 0)],
    "Section 4.2, (5)": [changed(bifurcation_kind=lambda d: 0)],
    "Sections 5.1 and 6.1": [
        changed(
            stability=lambda d: 1,
            extinction_time_N=lambda d: np.nan,
            extinction_time_M=lambda d: np.nan,
        )
    ],
    "Appendix A.1, (A3)": [all_of_kind("E_NP")],
    "Appendix B.2, (A20)–(A24)": [spectrum_of_the_formulas],
    "Appendix B.2, (A25)": [ALL_STABLE],
}


@pytest.mark.parametrize("entry", CLAIMS, ids=lambda entry: entry.source)
def test_the_finding_follows_the_data(entry):
    real = [paper_dataset(name) for name in entry.studies]
    wrong = [list(map(change, real)) for change in (HOLDING | DIFFERING)[entry.source]]
    assert_follows_the_data(entry, real, wrong, differs=entry.source in DIFFERING)
    failed = [data.assign(solved=data.solved & False) for data in real]
    assert entry.check(*failed).verdict == Verdict.UNDECIDED


def test_the_terms_named_in_the_erratum_mend_the_trace():
    data = paper_dataset("acotto_competition")
    N, M = data.equilibrium_N, data.equilibrium_M
    b_N, b_M = parameter(data, "b_N"), parameter(data, "b_M")
    missing = data.c_NM * M * (0.5 - b_N * N / (1 + b_N * N))
    missing = missing + data.c_MN * N * (0.5 - b_M * M / (1 + b_M * M))
    error = formulas.invariants(data)[0] + missing - data.eigenvalue_real.sum("eigenvalue")
    assert (
        abs(error).where(data.equilibrium_kind == category(data.equilibrium_kind, "E_NMP")).max()
        < 1e-9
    )


def test_the_crests_are_the_greatest_values_of_the_nullclines():
    data = paper_dataset("acotto_figB1")
    np.testing.assert_allclose(formulas.crest(data, "a_N b_N r K"), data.nullcline_N.max(), 1e-4)
    data, M = paper_dataset("acotto_solitary"), np.linspace(0, 1, 10001)[:, None]
    heights = 0.8 / 0.4 * (1 - M) * (1 + 0.9 * M * data.J.values)
    np.testing.assert_allclose(formulas.solitary_crest(data), heights.max(axis=0), 1e-6)
