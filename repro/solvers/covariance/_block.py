"""The graphical Lasso on a block of variables that is independent of the others."""

import math

import numpy as np
from scipy.linalg import lapack

from repro._checks import Array
from repro.solvers.covariance._columns import Columns, Entries
from repro.solvers.covariance._graph import not_semidefinite

_SWEEPS, _PATIENCE = 20, 5
_ROUGHEST, _INNER = 1e-2, 1e-2  # a regression's accuracy, over ρ and over the last change
_EXCESS, _SLOW_EXCESS = 0.4, 0.6  # of over-relaxation, at first and once convergence proves slow
_GAP_PER_ENERGY = 0.04  # a first guess, which each certificate corrects
_HALFWAY = 1e-4  # an energy


class GraphBlock:
    """Its best precision matrix so far, and the best bound from a covariance within ρ of S.

    S loses its diagonal, for which ``variances`` stands. ``labels`` say to which connected
    component each variable belongs, and equal ones are adjacent.
    """

    change: float  # of the last sweep, as is the energy
    energy: float
    has_strayed: bool  # a longer move can leave W too far from S for a column to return

    def __init__(self, S: Array, penalty: float, variances: Array, labels: Array) -> None:
        np.fill_diagonal(S, 0)
        self.S, self.penalty, self.variances, self.labels = S, penalty, variances, labels
        self.columns = Columns(S, penalty, variances)
        self.precision = Entries(np.arange(len(S)) * (len(S) + 1), 1 / variances)
        self.value = float(np.sum(1 + np.log(variances)))
        self.bound, self.excess, self.idle = -math.inf, _EXCESS, 0
        self._restart()

    @property
    def gap(self) -> float:
        return max(self.value - self.bound, 0)

    @property
    def stalled(self) -> bool:
        return self.idle >= _PATIENCE

    def begin_at(self, start: Array, tol: float) -> bool:
        """Whether this symmetric matrix, which is overwritten, has a gap within ``tol``.

        If not, but it beats the best diagonal matrix, it only gives the sweeps their first state.
        """
        diagonal = self.precision, self.value
        if not self._offer(start, Entries.of(start)):
            return False
        self.columns.adopt(self.precision)
        upper = np.triu(lapack.dpotri(start.T, lower=True, overwrite_c=True)[0].T, 1)
        W = upper + upper.T
        self._tighten(W, self.precision, W)
        self.columns.spare[:] = W
        self.bound = _log_det(self.columns.spare) + len(W)
        if self.bound > -math.inf:
            self.columns.W[:] = W
        if self.gap <= tol:
            return True
        self.precision, self.value = diagonal  # or a dense start could become the answer
        return False

    def improve(self, tol: float, aim: float) -> None:
        """Sweep, and compute the gap. If it is within ``tol``, go on towards the smaller aim."""
        energy, gap = self.energy, self.gap
        enough = aim / max(_GAP_PER_ENERGY, 2 * gap / energy if 0 < energy < math.inf else 0)
        # On the long way to a fine aim, an early certificate gives the driver a first answer.
        pause = _HALFWAY if aim < tol and energy == math.inf else 0
        has_ended = self._sweep(max(enough, pause)) and pause <= enough
        self._certify()
        self._require_bound()
        if self.gap <= tol and not has_ended:
            for _ in range(_PATIENCE):
                if self._sweep(enough):
                    break
            self._certify(slack=(tol - self.gap) / 2)  # rounding hides a gain this small
        self.idle = 0 if self.gap < gap or self.energy < energy / 4 else self.idle + 1
        if self.idle and self.excess:  # only plain sweeps are sure to converge
            self.excess, self.idle = 0.0, 0

    def _sweep(self, enough: float) -> bool:
        """Whether the moves' energy fell to ``enough``, or stopped falling, within the sweeps."""
        energies = []
        for _ in range(_SWEEPS):
            accuracy = min(_ROUGHEST * self.penalty, _INNER * self.change)
            excess = self.excess if self.energy < math.inf else 0.0
            progress = self.columns.sweep(accuracy, excess, self._require_bound)
            self.change, self.energy, refused = progress
            if refused and (excess or self.has_strayed):
                self._restart()
                self.excess = 0.0
                return False
            self.has_strayed = excess > 0
            energies.append(self.energy)
            if self.energy <= enough or len(energies) - np.argmin(energies) > _PATIENCE:
                return True
        if self.excess:
            self.excess = _SLOW_EXCESS
        return False

    def _require_bound(self) -> None:
        """Any bound shows that there is a minimum, so the first W is factored only without one."""
        if self.bound == -math.inf:
            self.bound = _log_det(self._shrunk(np.empty_like(self.S))) + len(self.S)
        if self.bound == -math.inf:
            raise not_semidefinite()

    def _shrunk(self, out: Array) -> Array:
        """S, shrunk by at most ρ off the diagonal. It is definite if S is semidefinite."""
        largest = max(self.S.max(), -self.S.min(), self.penalty)
        np.multiply(self.S, 1 - self.penalty / largest, out=out)
        if self.labels[0] != self.labels[-1]:
            out *= self.labels == self.labels[:, None]
        np.fill_diagonal(out, self.variances)
        return out

    def _restart(self) -> None:
        self._shrunk(self.columns.W)
        self.change, self.energy, self.has_strayed = self.penalty, math.inf, False

    def _certify(self, slack: float = 0) -> None:
        spare = self.columns.precision()
        latest = Entries.of(spare)
        self._offer(spare, latest, slack)
        self._tighten(self.columns.W, latest, spare)
        self.bound = max(self.bound, _log_det(spare) + len(spare))

    def _offer(self, matrix: Array, entries: Entries, slack: float = 0) -> bool:
        """Keep it as Θ if it is the best so far, within the slack. Its factor takes its place."""
        slopes = self.S.take(entries.places) + np.copysign(self.penalty, entries.values)
        terms = np.where(entries.places % (len(matrix) + 1), slopes * entries.values, 0)
        value = float(terms.sum() + self.variances @ matrix.diagonal()) - _log_det(matrix)
        if is_best := value < self.value + max(slack, 1e-14 * abs(self.value)):
            self.precision, self.value = entries, value
        return is_best

    def _tighten(self, W: Array, precision: Entries, out: Array) -> None:
        """Move W to within ρ of S, and to the very limit where Θ is not zero, as at the optimum.

        The gap then falls as the square of W's error.
        """
        np.subtract(W, self.S, out=out)
        out.clip(-self.penalty, self.penalty, out=out)
        out.put(precision.places, np.copysign(self.penalty, precision.values))
        out += self.S
        np.fill_diagonal(out, self.variances)


def _log_det(matrix: Array) -> float:
    """Or −∞, if it is not definite. Cholesky's factor takes the place of its upper triangle."""
    factor, failure = lapack.dpotrf(matrix.T, lower=True, overwrite_a=True, clean=False)
    value = -math.inf if failure else 2 * float(np.log(factor.diagonal()).sum())
    return value if math.isfinite(value) else -math.inf
