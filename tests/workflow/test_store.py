"""The parts beneath the rules: the store, the workers, and the files that they write."""

import os
import signal

import numpy as np
import pandas as pd
import pytest

from erpt import digest
from erpt.workflow import layout, storage
from erpt.workflow.files import Checksums
from erpt.workflow.ledger import Ledger
from erpt.workflow.leftovers import clear_away, departed_jobs
from erpt.workflow.performer import Performer
from erpt.workflow.plan import load_plan
from erpt.workflow.process import Call
from erpt.workflow.steps import job_step, steps_of
from erpt.workflow.store import KEPT, Store, prune_departed
from erpt.workflow.workers import Failed, Workers, usable_cores

JOB = "cvar/country/DE"


def plan_of(results, **settings):
    return load_plan({"data": "demo", "models": [JOB], "results": str(results), **settings})


def test_the_store_is_bounded_and_quick_trials_do_not_cost_the_full_result(tmp_path):
    store = Store(tmp_path, Checksums())
    full, quick = (plan_of(tmp_path, effort=effort).jobs[JOB] for effort in (1, 0.05))
    runs = [(full, "full"), *((quick, f"quick{number}") for number in range(3 * KEPT))]
    for moment, (job, fingerprint) in enumerate(runs):
        with store.adding(job, fingerprint) as folder:
            storage.write_json(folder / "job.json", {"made by": fingerprint})
        store.deliver(job, fingerprint)
        os.utime(layout.stored(tmp_path, JOB) / fingerprint / "receipt.json", (moment, moment))
    assert [run for run in runs if store.has(*run)] == [runs[0], *runs[-KEPT:]]
    store.deliver(full, "full")
    assert storage.read_json(tmp_path / f"models/{JOB}/job.json") == {"made by": "full"}
    store.forget(quick)
    assert [run for run in runs if store.has(*run)] == [runs[0]]


def test_of_jobs_that_have_left_the_settings_the_store_keeps_the_last_used(tmp_path, monkeypatch):
    monkeypatch.setattr("erpt.workflow.store.DEPARTED", 2)
    for moment, unit in enumerate(["present", "c", "a", "b", "d"]):
        storage.write_json(file := layout.stored(tmp_path, f"m/s/{unit}") / "x/receipt.json", {})
        os.utime(file, (moment, moment))
    prune_departed(tmp_path, {"m/s/present"})
    assert {job.name for job in tmp_path.glob(".store/m/s/*")} == {"present", "b", "d"}


def test_only_scraps_are_cleared_away_and_results_that_no_store_has_stay(tmp_path):
    steps = steps_of(plan_of(tmp_path))
    kept = [f"models/{JOB}/job.json", f"samples/{JOB}.parquet", "models/my/own/notes/a.txt"]
    kept += ["demo/models/cvar/awm/EA/job.json", "demo/.jobs.csv.1.partial", "raw/v/manifest.json"]
    kept += ["models/svarx/neer/EA/job.json", "samples/svarx/neer/EA.parquet"]
    for name in (*kept, ".jobs.csv.1.partial", "models/svarx/neer/.EA.1.partial/job.json"):
        storage.write_json(tmp_path / name, {})
    clear_away(tmp_path, steps)
    assert {path for path in tmp_path.rglob("*") if path.is_file()} == {tmp_path / k for k in kept}
    assert departed_jobs(tmp_path, steps) == ["svarx/neer/EA"]


class Scribe:
    """In place of the workers: writes one file for a job, and calls `meanwhile`."""

    cores = 1

    def __init__(self, meanwhile=lambda: None):
        self.meanwhile = meanwhile

    def call(self, call, urgency, precious=False):
        job, folder, _ = call.arguments
        storage.write_json(folder / "job.json", {"seed": job.seed})
        self.meanwhile()


def performer_of(plan, workers, delivers=True):
    steps = steps_of(plan)
    return Performer(steps, Ledger(plan.results), workers, delivers), steps[job_step(JOB)]


def test_a_cluster_job_of_an_earlier_run_overwrites_nothing_and_the_merge_refuses_it(tmp_path):
    today, step = performer_of(plan_of(tmp_path, seed=2), Scribe())
    today.perform(step)
    record = (tmp_path / f"models/{JOB}/job.json").read_text()

    orphan, its_step = performer_of(plan_of(tmp_path), Scribe(), delivers=False)
    assert orphan.perform(its_step) == "made"
    assert (tmp_path / f"models/{JOB}/job.json").read_text() == record
    today.require([step.name])
    with pytest.raises(Failed, match=f"{JOB} changed during the run"):
        performer_of(plan_of(tmp_path, seed=3), Scribe())[0].require([step.name])


@pytest.mark.parametrize("changed", ["sample", "code"])
def test_a_result_is_not_kept_if_what_it_came_from_changed_meanwhile(
    tmp_path, monkeypatch, changed
):
    files = {"sample": layout.sample(tmp_path, JOB), "code": tmp_path / "module.py"}
    files["sample"].parent.mkdir(parents=True)
    for file in files.values():
        file.write_text("x = 1")
    monkeypatch.setitem(digest._sources, "erpt.module", (files["code"], b"x = 1"))
    performer, step = performer_of(
        plan_of(tmp_path), Scribe(lambda: files[changed].write_text("x = 22"))
    )
    with pytest.raises(Failed, match="changed during the run"):
        performer.perform(step)
    assert not list(tmp_path.rglob("job.json"))


def test_a_new_version_of_a_library_changes_the_fingerprint(tmp_path, monkeypatch):
    step = steps_of(plan_of(tmp_path))[job_step(JOB)]
    before = Ledger(tmp_path).fingerprint(step)
    monkeypatch.setattr("erpt.workflow.ledger._versions", lambda packages: ["other"])
    assert Ledger(tmp_path).fingerprint(step) != before


def test_a_worker_is_reused_is_told_its_threads_and_is_replaced_if_it_dies(tmp_path):
    workers, log = Workers(2), tmp_path / "log"

    def said(code, threads=1):
        workers.call(Call("a job", "builtins:exec", (f"import os; {code}", {}), log, threads), 0)
        return log.read_text().splitlines()[0]

    pid = said("print(os.getpid(), flush=True)")
    assert said("print(os.environ['ERPT_THREADS'], flush=True)", threads=4) == "2"
    with pytest.raises(Failed, match="a job has failed with ZeroDivisionError"):
        said("1 / 0")
    assert "Traceback" in log.read_text()
    assert said("print(os.getpid(), flush=True)") == pid
    with pytest.raises(Failed, match="The process of a job has ended"):
        said(f"os.kill(os.getpid(), {signal.SIGKILL})")
    assert said("print(os.getpid(), flush=True)") != pid
    workers.halt(at_once=True)


def test_a_containers_quota_bounds_the_workers(tmp_path, monkeypatch):
    monkeypatch.setattr("erpt.workflow.workers.CPU_QUOTA", quota := tmp_path / "cpu.max")
    monkeypatch.setattr("os.sched_getaffinity", lambda process: range(64), raising=False)
    for text, cores in {"150000 100000": 2, "max 100000": 64}.items():
        quota.write_text(text)
        assert usable_cores() == cores


def test_checking_a_job_costs_the_same_at_ten_times_as_many(tmp_path, monkeypatch):
    looked_at, add = [], Checksums._add
    monkeypatch.setattr(Checksums, "_add", lambda *given: looked_at.append(add(*given)))

    def files_for_each_job(copies):
        specs = {f"copy{number}": {"extends": "country"} for number in range(copies)}
        plan = plan_of(tmp_path, specs={"cvar": specs}, models=[f"cvar/{s}/DE" for s in specs])
        steps, ledger = steps_of(plan), Ledger(tmp_path)
        looked_at.clear()
        for step in steps.values():
            ledger.sign(step, ledger.fingerprint(step))
        return len(looked_at) / copies

    assert 0 < files_for_each_job(30) <= files_for_each_job(3)


def test_text_is_never_a_bare_formula_and_reads_back_as_given(tmp_path):
    texts = ["=1+1", " @SUM(A1)", "'=1+1", "-x", "'plain", "a, b", ""]
    storage.write_csv(tmp_path / "t.csv", pd.DataFrame({"text": texts, "number": -1.5}))
    stored = pd.read_csv(tmp_path / "t.csv", keep_default_na=False)
    assert stored["text"].tolist()[:4] == ["'=1+1", "' @SUM(A1)", "''=1+1", "'-x"]
    assert set(stored["number"]) == {-1.5}
    assert storage.read_csv(tmp_path / "t.csv")["text"].tolist() == texts


def test_a_long_table_reads_back_the_same_from_both_files(tmp_path):
    numbers = [0.1 + 0.2, 1.0, -np.inf, np.nan, 1e-300]
    types = {"label": "str", "horizon": "Int64"}
    parts = [
        pd.DataFrame({"label": label, "horizon": [0, 1, None, 3, 4], "x": numbers}).astype(types)
        for label in ("plain", None, 'needs "quotes", this')
    ]
    storage.write_long_table(tmp_path / "t", parts, simulated=True)
    expected = pd.concat(parts, ignore_index=True)
    table, facts = storage.read_table(tmp_path / "t.parquet")
    text = pd.read_csv(tmp_path / "t.csv", dtype=types)
    assert facts == {"simulated": True}
    for read in (table, text):
        pd.testing.assert_frame_equal(read, expected, check_exact=True)
