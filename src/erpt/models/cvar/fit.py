"""The cointegrated VAR of Masten (2015), from a sample in levels to its estimates."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import pandas as pd

from erpt.core.arrays import generators
from erpt.core.diagnostics import Diagnostics
from erpt.errors import BadValue
from erpt.models.cvar.design import Design, make_design, require_estimable, unrestricted_roots
from erpt.models.cvar.equilibrium import permanent_shocks
from erpt.models.cvar.findings import Findings
from erpt.models.cvar.flags import adjustment_faults, price_adjustment, residual_faults, size_faults
from erpt.models.cvar.johansen import Johansen, normalise
from erpt.models.cvar.misspecification import (
    autocorrelation_tests,
    information_criteria,
    lag_candidates,
    lag_reduction,
    normality,
)
from erpt.models.cvar.notation import Untestable, parse_hypothesis
from erpt.models.cvar.passthrough import Replications, infer_passthrough, parity_tests
from erpt.models.cvar.rank import rank_tests, select_rank
from erpt.models.cvar.restrictions import restrict
from erpt.models.cvar.spec import FX, CvarSpec
from erpt.models.frame import checked_frame, far_out_notes
from erpt.models.result import Fit

UNIT_ROOT_ROUNDING = 1e-6


def fit(sample: pd.DataFrame, spec: CvarSpec, seed: int) -> Fit:
    """Estimate on `sample`, whose columns are levels and whose NaN rows are excluded periods."""
    sample = checked_frame(sample)
    variables = list(sample.columns)
    spec.check(variables)
    spec.check_cost(variables)
    rank_rng, shock_rng = generators(seed, 2)
    found = Findings(spec.geo)
    design = _choose_lags(sample, spec, found)
    _describe_sample(sample, design, found)
    _test_residuals(design, found)
    problem = Johansen.of(design)
    rank = _choose_rank(problem, spec, rank_rng, found)
    model = problem.at_rank(rank)
    roots = model.roots()
    found.add_numbered("root", roots)
    if 0 < rank < len(design.names):
        found.add_relations(design, normalise(problem, model))
        _test_restrictions(problem, rank, spec, found)
    obstacle = _obstacle(design, rank, float(roots[0])) or _shock_obstacle(variables, spec, rank)
    if obstacle is None:
        _measure_passthrough(problem, rank, spec, shock_rng, found)
    return Fit(
        estimates=found.frame(),
        draws={name: draws.astype(np.float32) for name, draws in found.draws.items()},
        diagnostics=Diagnostics(draws=spec.replications),
        notes=tuple(found.notes),
        inconclusive=obstacle,
        flag="" if obstacle else "; ".join(found.faults),
    )


def warm_up() -> None:
    """Compile the kernels, on a small simulated system."""
    noise = np.random.default_rng(0).standard_normal((3, 60))
    trend = noise[0].cumsum()
    sample = pd.DataFrame({"price": trend + noise[1], FX: trend + noise[2]})
    fit(sample, CvarSpec(lags=1, rank=1, replications=99, horizon=1), seed=0)


def _choose_lags(sample: pd.DataFrame, spec: CvarSpec, found: Findings) -> Design:
    design = make_design(sample, spec, spec.fewest_lags)
    require_estimable(design)
    candidates = lag_candidates(design, spec.max_lags)
    criteria = information_criteria(candidates)
    for name, values in criteria.items():
        found.add_numbered(name, values)
    for shorter, longer in pairwise(candidates):
        if verdict := lag_reduction(shorter, longer):
            found.add_test("lag_wald", verdict, horizon=longer.lags)
    if isinstance(spec.lags, str):
        design = design.with_lags(int(np.argmin(criteria[spec.lags])) + 1)
        require_estimable(design)
        if (most := len(candidates)) < spec.max_lags:
            found.notes.append(f"The sample allows no more than {most} lags to be compared.")
    return design


def _describe_sample(sample: pd.DataFrame, design: Design, found: Findings) -> None:
    found.add("lags", design.lags)
    found.add("observations", design.observations)
    found.add_numbered("root_unrestricted", unrestricted_roots(design))
    if idle := [period for period in design.impulses if period not in design.free_terms]:
        found.notes.append(f"Dummies that fall on no observation are left out: {', '.join(idle)}.")
    without_dummied = sample.copy()
    without_dummied[design.dummied] = np.nan
    found.notes += far_out_notes(without_dummied)


def _test_residuals(design: Design, found: Findings) -> None:
    found.add_test("normality", normality(design))
    verdicts = autocorrelation_tests(design)
    for order, verdict in verdicts.items():
        found.add_test("autocorrelation", verdict, horizon=order)
    found.faults += residual_faults(verdicts)


def _choose_rank(
    problem: Johansen, spec: CvarSpec, rng: np.random.Generator, found: Findings
) -> int:
    tests = rank_tests(problem, spec, rng)
    found.add_rank_tests(problem, tests)
    both = {"asymptotic": tests.asymptotic, "bootstrap": tests.bootstrap}
    pvalues = {test: p[0] for test, p in both.items() if p is not None}
    chosen = {test: select_rank(p, spec.significance) for test, p in pvalues.items()}
    rank = chosen[spec.rank] if isinstance(spec.rank, str) else spec.rank
    found.add("rank", rank)
    found.add("rank_assumed", assumed := isinstance(spec.rank, int))
    for test, choice in chosen.items():
        found.add(f"rank_{test}", choice)
    if assumed or rank != chosen["bootstrap"]:
        how = "assumed" if assumed else "the asymptotic test's"
        found.notes.append(
            f"Rank {rank} is {how}; the bootstrap trace test chooses {chosen['bootstrap']}."
        )
    error = math.sqrt(spec.significance * (1 - spec.significance) / spec.replications)
    close = np.abs(pvalues["bootstrap"][: rank + 1] - spec.significance) < 2 * error
    if spec.rank == "bootstrap" and close.any():
        found.notes.append(
            f"The test of rank {np.argmax(close)} is within simulation error of its "
            f"{spec.significance * 100:g}% level: another seed may choose another rank."
        )
    return rank


def _test_restrictions(problem: Johansen, rank: int, spec: CvarSpec, found: Findings) -> None:
    design = problem.design
    for name, equations in spec.restrictions.items():
        try:
            hypothesis = parse_hypothesis(equations, design.names, list(design.restricted), rank)
        except Untestable:
            found.notes.append(f"Hypothesis {name} does not fit rank {rank}, and is not tested.")
        else:
            found.add_restricted(design, name, restrict(problem, hypothesis))


def _obstacle(design: Design, rank: int, largest_root: float) -> str | None:
    """Why the model has no equilibrium pass-through, if it has none."""
    if largest_root > 1 + UNIT_ROOT_ROUNDING:
        return f"explosive system: a root of {largest_root:.4f} at rank {rank}, so no long run"
    if rank == 0:
        return "rank 0: no cointegration, so no equilibrium ties prices to the exchange rate"
    if rank == len(design.names):
        return f"rank {rank}: the system is stationary, so no change of its own is permanent"
    if FX not in design.names:
        return f"no variable is named {FX}, so there is no exchange rate"
    return None


def _shock_obstacle(variables: Sequence[str], spec: CvarSpec, rank: int) -> str | None:
    """Why the shocks cannot be measured at a rank that a test has chosen, if they cannot."""
    try:
        spec.check_cost(variables, rank)
    except BadValue as refusal:
        return f"rank {rank} would take too long. {refusal}"
    if not permanent_shocks(spec.endogenous(variables), spec, rank):
        return f"rank {rank}: none of `permanent_shocks` has the {rank - 1} variables that it needs"
    return None


def _measure_passthrough(
    problem: Johansen, rank: int, spec: CvarSpec, rng: np.random.Generator, found: Findings
) -> None:
    names, rows = problem.design.names, problem.design.rows
    shocks = permanent_shocks(names, spec, rank)
    if unfit := [name for name in spec.permanent_shocks if name not in (s.name for s in shocks)]:
        found.notes.append(f"These shocks do not fit rank {rank}: {', '.join(unfit)}.")
    adjustment = price_adjustment(problem.at_rank(rank), shocks[0].price)
    found.add("price_adjustment", adjustment, variable=names[shocks[0].price])
    found.faults += adjustment_faults(adjustment)
    found.add("confidence_level", spec.confidence)
    replications = Replications.draw(problem, rank, spec.replications, rng)
    for shock in shocks:
        passthrough = infer_passthrough(problem, shock, replications, spec)
        found.add_passthrough(names, passthrough)
        found.faults += size_faults(passthrough)
    if spec.foreign_prices in rows:
        tests, vector = parity_tests(problem, shocks[0], rows.index(spec.foreign_prices))
        for name, verdict in tests.items():
            found.add_test(name, verdict)
        if vector is not None:
            found.add("ppp_vector", vector, variable=rows)
    elif spec.foreign_prices is not None:
        found.notes.append(f"No purchasing-power test: the sample lacks {spec.foreign_prices}.")
