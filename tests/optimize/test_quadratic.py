import numpy as np
import pytest
from pytest import approx
from scipy.sparse import csr_array

from heatgui.optimize.interior import interior_point
from heatgui.optimize.quadratic import best_step, cholesky


def programme(seed, rows):
    """One with a known answer: half as many rows push as there are unknowns."""
    rng = np.random.default_rng(seed)
    root, A, step = rng.normal(size=(30, 20)), 100 * rng.normal(size=(rows, 20)), rng.normal(size=20)
    pushing = np.arange(rows) % (rows // 10) == 0
    H, multipliers = root.T @ root, pushing * rng.uniform(0.5, 1, rows)
    slack = ~pushing * rng.uniform(20, 200, rows) - A @ step
    return H, A.T @ multipliers - H @ step, csr_array(A), slack, step, multipliers


@pytest.mark.parametrize("rows", [20, 600])
@pytest.mark.parametrize("seed", range(3))
def test_both_methods_find_the_known_answer(seed, rows):
    H, g, A, slack, step, multipliers = programme(seed, rows)
    for d, _ in (best_step(cholesky(H), g, A, slack), interior_point(H, g, A, slack, 1e-8)):
        # They stop within 0.3 of slack, which is worth that much of every multiplier.
        assert (slack + A @ d).min() > -0.3
        assert g @ d + d @ H @ d / 2 == approx(g @ step + step @ H @ step / 2, abs=0.3 * multipliers.sum())


def test_rows_that_conflict_meet_halfway():
    A, slack = csr_array([[1.0, 0], [-1, 0]]), np.array([-30.0, 10])
    assert best_step(np.eye(2), np.zeros(2), A, slack).step == approx([20, 0], abs=1e-3)
