"""Time and memory of one job of each engine, at ten times the draws, periods and countries.

Longer samples repeat the job's own, and further countries are noisy copies. Each case has a new
process. Time is that of `fit`; memory is the process's peak.
"""

import argparse
import logging
import pkgutil
import resource
import sys
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

from benchmarks.harness import cpu_seconds
from erpt.core.diagnostics import diagnose
from erpt.errors import Inconclusive
from erpt.periods import period_texts
from erpt.workflow.local import Prepared, prepare

TIMES = 10
# Each job with its effort, and whether it has several countries.
JOBS = {
    "svarx/baseline/EA": (1.0, False),
    "shock_dependent/baseline/EA": (1.0, False),
    "tvp_svar/baseline/EA": (0.25, False),
    "tvp_dfx/robust_noise/hicp": (1.0, True),
    "tvp_univariate/baseline/hicp": (1.0, True),
    "cvar/country/EA": (1.0, False),
    "panel_bvar/baseline/CEE": (1.0, True),
}


def longer(job: Prepared, in_levels: bool) -> Prepared:
    block = job.sample.diff().fillna(0) if in_levels else job.sample
    values = np.tile(block, (TIMES, 1))
    index = pd.period_range(end=job.sample.index[-1], periods=len(values))
    sample = pd.DataFrame(values.cumsum(axis=0) if in_levels else values, index, block.columns)
    if job.shock is None:
        return replace(job, sample=sample)
    median, draws = np.tile(job.shock.median, TIMES), np.tile(job.shock.draws, TIMES)
    shock = replace(job.shock, periods=tuple(period_texts(index)), median=median, draws=draws)
    return replace(job, sample=sample, shock=shock)


def wider(job: Prepared) -> Prepared:
    rng = np.random.default_rng(0)
    noise = 0.2 * job.sample.diff().std().to_numpy()
    copies = [
        (job.sample + noise * rng.standard_normal(job.sample.shape)).add_prefix(f"copy{number}")
        for number in range(TIMES)
    ]
    return replace(job, sample=pd.concat(copies, axis=1))


def measure(job: Prepared) -> str:
    logging.disable()
    pkgutil.resolve_name(job.module).warm_up()
    diagnose(np.random.default_rng(0).standard_normal((2, 50, 1)))  # its import is not the fit's
    try:
        with threadpool_limits(1):
            _, seconds = cpu_seconds(job.fit)
    except Inconclusive:
        return "inconclusive"
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return f"{seconds:.1f} s, {peak / (2**20 if sys.platform == 'darwin' else 2**10):.0f} MB"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", default="demo", help="`demo` or a data folder")
    parser.add_argument("jobs", nargs="*", default=JOBS, help=", ".join(JOBS))
    arguments = parser.parse_args()
    print("| Job | As it is | 10x draws | 10x periods | 10x countries |")
    with ProcessPoolExecutor(1, max_tasks_per_child=1) as pool:
        for name in arguments.jobs:
            effort, panel = JOBS[name]
            job, more = (
                pool.submit(prepare, name, data=arguments.data, effort=e).result()
                for e in (effort, TIMES * effort)
            )
            cases = [job, more, longer(job, name.startswith("cvar")), *([wider(job)] * panel)]
            print("|", " | ".join([name, *pool.map(measure, cases)]), "|", flush=True)


if __name__ == "__main__":
    main()
