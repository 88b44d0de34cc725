import pytest

from erpt.workflow.plan import load_plan
from erpt.workflow.resources import job_memory_mb, job_minutes


@pytest.mark.parametrize("resource", [job_memory_mb, job_minutes])
def test_requests_grow_with_the_draws_and_on_retry(resource):
    usual, long = (load_plan({"effort": effort}).jobs for effort in (1, 100))
    for name, job in usual.items():
        assert resource(long[name], 1) > resource(job, 1)
        assert resource(job, 2) == pytest.approx(2 * resource(job, 1), abs=1)
