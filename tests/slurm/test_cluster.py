import re

import pandas as pd
import pytest
import yaml

from tests.project import CORE_JOBS, Project
from tests.shared_data import ROOT

PROFILE = yaml.safe_load((ROOT / "config/slurm.yaml").read_text())

# The test cluster has no accounting, and need not be spared frequent questions.
TEST_CLUSTER = [
    "--slurm-status-command=squeue",
    "--slurm-no-account",
    "--slurm-init-seconds-before-status-checks=2",
    "--seconds-between-status-checks=2",
]


def test_the_profile_repeats_the_default_one():
    default = yaml.safe_load((ROOT / "profiles/default/profile.yaml").read_text())
    assert default.items() <= PROFILE.items()


@pytest.mark.slurm
def test_the_cluster_gives_the_estimates_of_a_local_run(tmp_path):
    settings = {"data": "demo", "models": [*CORE_JOBS, "cvar/country/FR"]}
    local, cluster = (Project(tmp_path / name, **settings) for name in ("local", "cluster"))
    local.run("results/estimates.parquet")
    done = cluster.attempt(
        "--workflow-profile",
        ROOT / "config/slurm.yaml",
        *TEST_CLUSTER,
        prefix=[ROOT / "tests/slurm/with-slurm.sh"],
    )
    assert done.returncode == 0, done.stdout[-6000:]

    pd.testing.assert_frame_equal(cluster.estimates(), local.estimates(), check_exact=True)
    assert (cluster.results / "report.html").exists()
    submitted = re.findall(r"submitted with SLURM jobid .*slurm_logs/(\w+)", done.stdout)
    # One compilation and one group for each model; the two countries share theirs.
    assert len(submitted) == 8, submitted
