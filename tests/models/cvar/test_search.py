import numpy as np
import pytest

from erpt.models.cvar.search import least_log_products
from tests.models.cvar import twin


@pytest.mark.parametrize(
    ("rows", "size", "count"), [(2, 1, 1), (5, 1, 3), (5, 2, 2), (6, 3, 3), (8, 4, 4)]
)
def test_the_kernel_equals_a_general_optimiser(rows, size, count):
    rng = np.random.default_rng(rows + size)
    for _ in range(4):
        diagonal = np.sort(rng.uniform(0.05, 1, rows))
        basis = np.linalg.qr(rng.standard_normal((rows, size))).Q.T.copy()
        plain = twin.least_log_product(diagonal, basis, count, rng)
        exact, rough = (
            least_log_products(diagonal[None], basis[None], count, rough)[0][0]
            for rough in (False, True)
        )
        assert exact == pytest.approx(plain, abs=1e-7)
        assert exact - 1e-9 <= rough <= exact + 1e-3


@pytest.mark.parametrize("diagonal", [[0.2, 0.5, 0.7, 1.0], [0.5, 0.5, 1.0, 1.0]])
@pytest.mark.parametrize("axis", range(4))
def test_a_vector_along_an_axis_removes_that_eigenvalue(diagonal, axis):
    found = least_log_products(np.array([diagonal]), np.eye(4)[None, [axis]], 2, False)[0]
    assert found[0] == pytest.approx(np.log(np.delete(diagonal, axis)[:2]).sum(), abs=1e-12)
