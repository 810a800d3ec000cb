"""What kind a Hopf point or a crossing of branches is, and where exactly branches cross."""

import numpy as np

from herdlab.dynamics.faces import Complexes, Face
from herdlab.dynamics.names import CRITICALITIES
from herdlab.dynamics.subject import Floats
from herdlab.numerics.arclength import differenced

# A sum this small beside its terms is 0.
_CANCELLED = 1e-9


def hopf_mode(face: Face, z: Floats) -> tuple[float, Complexes, Complexes]:
    """ω, and the right and left eigenvectors of iω with |q| = 1 and p·q = 1."""
    values, vectors = np.linalg.eig(face.jacobian(z))
    critical = np.argmin(np.where(values.imag > 0, abs(values.real), np.inf))
    return float(values[critical].imag), vectors[:, critical], np.linalg.pinv(vectors)[critical]


def lyapunov_coefficient(face: Face, z: Floats, noise: float = _CANCELLED) -> float:
    """The first one, negative at a supercritical Hopf point; 0 if its terms cancel."""
    (omega, q, p), jacobian = hopf_mode(face, z), face.jacobian(z)
    try:
        steady = np.linalg.solve(jacobian, face.derivative(z, q, q.conj()))
        resonance = 2j * omega * np.eye(face.count) - jacobian
        harmonic = np.linalg.solve(resonance, face.derivative(z, q, q))
    except np.linalg.LinAlgError:
        return np.nan
    terms = np.array(
        [
            p @ face.derivative(z, q, q, q.conj()),
            p @ face.derivative(z, q, -2 * steady),
            p @ face.derivative(z, q.conj(), harmonic),
        ]
    )
    total = terms.real.sum()
    return float(total / (2 * omega)) if abs(total) > noise * abs(terms).sum() else 0.0


def criticality(coefficient: float) -> int:
    name = "supercritical" if coefficient < 0 else "subcritical" if coefficient > 0 else ""
    return CRITICALITIES.index(name or "degenerate")


def invades_by_pitchfork(face: Face, z: Floats, invader: int) -> bool:
    """Whether a few invaders, with the residents' answer, leave their own growth unchanged."""
    present = face.mask | (np.arange(len(face.mask)) == invader)
    wider, place = face.changed(present), int(np.count_nonzero(present[:invader]))
    slopes = wider.linearised(np.insert(z, place, 0.0))[1][:, : wider.count]
    if not np.isfinite(slopes).all():
        return False
    others = np.arange(wider.count) != place
    answer = np.linalg.pinv(slopes[np.ix_(others, others)]) @ slopes[others, place]
    terms = np.append(-slopes[place, others] * answer, slopes[place, place])
    return bool(abs(terms.sum()) <= _CANCELLED * abs(terms).sum())


def crossing_equations(face: Face, rows: Floats, along: int) -> Floats:
    """Moore's system for a point where branches along the unknown `along` cross.

    The unknowns are z, a left null vector, and an imperfection that is 0 at a true crossing.
    Unlike the equations of either branch, these are regular there.
    """
    z, null, imperfection = np.split(rows, [len(face.low), rows.shape[1] - 1], axis=1)
    balances, slopes = face.linearised(z)
    annulled = np.einsum("ri,rij->rj", null, slopes[:, :, [*range(face.count), along]])
    unit = np.sum(null**2, axis=1, keepdims=True) - 1
    return np.concatenate([balances + imperfection * null, annulled, unit], axis=1)


def crossing_unknowns(face: Face, z: Floats) -> Floats:
    slopes = face.linearised(z)[1][:, : face.count]
    return np.concatenate([z, np.linalg.svd(slopes * face.scale(z)[: face.count])[0][:, -1], [0]])


def crossing(face: Face, z: Floats) -> Floats:
    """The crossing near z to full precision, or z if there is no simple one."""
    scale = np.append(face.scale(z), np.ones(face.count + 1))
    try:
        unknowns = crossing_unknowns(face, z)
        for _ in range(8):
            residuals, jacobian = differenced(
                lambda rows: crossing_equations(face, rows, face.count), unknowns, scale
            )
            step = np.linalg.solve(jacobian, residuals)
            unknowns = unknowns - step
            if np.max(abs(step / scale)) < 1e-11:
                found = unknowns[: len(z)]
                return found if face.length(z, found - z) < 1e-3 else z
    except np.linalg.LinAlgError:
        pass
    return z
