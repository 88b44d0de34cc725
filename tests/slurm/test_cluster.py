import re
import sys

import pandas as pd
import pytest
import yaml

from erpt.workflow.plan import load_plan
from erpt.workflow.resources import memory_mb, minutes
from tests.project import Project
from tests.shared_data import ROOT

PROFILE = yaml.safe_load((ROOT / "config/slurm.yaml").read_text())
JOBS = ["tvp_dfx/baseline/hicp", "tvp_svar/baseline/EA", "cvar/country/DE", "cvar/country/FR"]
THEN_THE_QUEUE = '"$@" && squeue --states=all --noheader --format="asked %i %C %l %m"'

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
def test_the_cluster_gives_the_estimates_of_a_local_run_and_is_asked_for_what_is_used(tmp_path):
    settings = {"data": "demo", "models": JOBS}
    local, cluster = (Project(tmp_path / name, **settings) for name in ("local", "cluster"))
    local.run("results/estimates.parquet")
    done = cluster.attempt(
        "--workflow-profile",
        ROOT / "config/slurm.yaml",
        *TEST_CLUSTER,
        prefix=[ROOT / "tests/slurm/with-slurm.sh", "bash", "-c", THEN_THE_QUEUE, "-"],
    )
    assert done.returncode == 0, done.stdout[-6000:]

    pd.testing.assert_frame_equal(cluster.estimates(), local.estimates(), check_exact=True)
    assert f"Report: {cluster.results / 'report.html'}" in done.stdout
    rules = dict(re.findall(r"SLURM jobid (\d+) .*slurm_logs/rule_(\w+)", done.stdout))
    queue = re.findall(r"^asked (\d+) (\d+) (\d+):00 (\d+)M$", done.stdout, re.MULTILINE)
    asked = sorted((rules[number], *map(int, amounts)) for number, *amounts in queue)
    assert [rule for rule, *_ in asked].count("compile") == 4
    plan = load_plan(cluster.settings)
    expected = [
        (model, 4 if model == "tvp_svar" else 1, minutes(jobs, 1), memory_mb(jobs, 1))
        for model in ("cvar", "svarx", "tvp_dfx", "tvp_svar")
        for jobs in [plan.of(model)]
    ]
    assert [request for request in asked if request[0] != "compile"] == expected


# The run has a session of its own, as in a terminal; Ctrl-C comes while it is still submitting.
INTERRUPTED = """
import signal, subprocess, sys
with subprocess.Popen(sys.argv[1:], stdout=-1, stderr=-2, text=True, start_new_session=True) as run:
    for line in run.stdout:
        if "SLURM jobid" in line:
            break
    run.send_signal(signal.SIGINT)
    print(run.communicate(timeout=120)[0])
subprocess.run(["squeue", "--states=all", "--noheader", "--format=state %T"])
sys.exit(run.returncode)
"""


@pytest.mark.slurm
def test_ctrl_c_leaves_no_job_on_the_cluster(tmp_path):
    done = Project(tmp_path, data="demo", models=JOBS).attempt(
        "--workflow-profile",
        ROOT / "config/slurm.yaml",
        *TEST_CLUSTER,
        prefix=[ROOT / "tests/slurm/with-slurm.sh", sys.executable, "-c", INTERRUPTED],
    )
    assert done.returncode != 0
    assert "Stopped." in done.stdout, done.stdout[-6000:]
    assert "Traceback" not in done.stdout, done.stdout[-6000:]
    states = set(re.findall(r"^state (\w+)$", done.stdout, re.MULTILINE))
    assert states
    assert states <= {"CANCELLED", "COMPLETING"}
