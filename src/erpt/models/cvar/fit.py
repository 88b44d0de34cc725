"""The cointegrated VAR of Masten (2015), from a sample in levels to its estimates."""

import math

import numpy as np
import pandas as pd

from erpt.core.arrays import generators
from erpt.core.diagnostics import Diagnostics
from erpt.models.cvar.design import Design, make_design, require_estimable, unrestricted_roots
from erpt.models.cvar.equilibrium import permanent_shocks
from erpt.models.cvar.findings import Findings
from erpt.models.cvar.johansen import Johansen, normalise
from erpt.models.cvar.misspecification import autocorrelation, information_criteria, normality
from erpt.models.cvar.notation import Untestable, parse_hypothesis
from erpt.models.cvar.passthrough import Replications, infer_passthrough, parity_tests
from erpt.models.cvar.rank import rank_tests, select_rank
from erpt.models.cvar.restrictions import restrict
from erpt.models.cvar.spec import FX, CvarSpec
from erpt.models.result import Fit

AUTOCORRELATION_ORDERS = (1, 4)
UNIT_ROOT_ROUNDING = 1e-6


def fit(sample: pd.DataFrame, spec: CvarSpec, seed: int) -> Fit:
    """Estimate on `sample`, whose columns are levels and whose NaN rows are excluded periods."""
    spec.check([str(name) for name in sample.columns])
    rank_rng, shock_rng = generators(seed, 2)
    found = Findings(spec.geo)
    design = _choose_lags(sample, spec, found)
    _describe_sample(design, found)
    _test_residuals(design, found)
    problem = Johansen.of(design)
    rank = _choose_rank(problem, spec, rank_rng, found)
    model = problem.at_rank(rank)
    roots = model.roots()
    found.add_numbered("root", roots)
    if 0 < rank < len(design.names):
        found.add_relations(design, normalise(problem, model))
        _test_restrictions(problem, rank, spec, found)
    obstacle = _obstacle(design, rank, float(roots[0]))
    if obstacle is None:
        _measure_passthrough(problem, rank, spec, shock_rng, found)
    return Fit(
        estimates=found.frame(),
        draws={name: draws.astype(np.float32) for name, draws in found.draws.items()},
        diagnostics=Diagnostics(draws=spec.replications),
        notes=tuple(found.notes),
        inconclusive=obstacle,
    )


def warm_up() -> None:
    """Compile the kernels, on a small simulated system."""
    noise = np.random.default_rng(0).standard_normal((3, 60))
    trend = noise[0].cumsum()
    sample = pd.DataFrame({"price": trend + noise[1], FX: trend + noise[2]})
    fit(sample, CvarSpec(lags=1, rank=1, replications=99, horizon=1), seed=0)


def _choose_lags(sample: pd.DataFrame, spec: CvarSpec, found: Findings) -> Design:
    design = make_design(sample, spec, spec.lags if isinstance(spec.lags, int) else 1)
    require_estimable(design)
    criteria = information_criteria(design, spec.max_lags)
    for name, values in criteria.items():
        found.add_numbered(name, values)
    if isinstance(spec.lags, str):
        values = criteria[spec.lags]
        design = design.with_lags(int(np.argmin(values)) + 1)
        require_estimable(design)
        if len(values) < spec.max_lags:
            found.notes.append(f"The sample allows no more than {len(values)} lags to be compared.")
    return design


def _describe_sample(design: Design, found: Findings) -> None:
    found.add("lags", design.lags)
    found.add("observations", design.observations)
    found.add_numbered("root_unrestricted", unrestricted_roots(design))
    if idle := [period for period in design.impulses if period not in design.free_terms]:
        found.notes.append(f"Dummies that fall on no observation are left out: {', '.join(idle)}.")


def _test_residuals(design: Design, found: Findings) -> None:
    found.add_test("normality", normality(design))
    rejected = []
    for order in AUTOCORRELATION_ORDERS:
        if verdict := autocorrelation(design, order):
            found.add_test("autocorrelation", verdict, horizon=order)
            if verdict.pvalue < 0.01:
                rejected.append(order)
    if rejected:
        found.notes.append(
            f"The residuals are autocorrelated (p < 0.01 up to lag {rejected[0]}), which the tests "
            "and confidence sets do not allow for. More lags may mend it."
        )


def _choose_rank(
    problem: Johansen, spec: CvarSpec, rng: np.random.Generator, found: Findings
) -> int:
    tests = rank_tests(problem, spec.deterministic, spec.replications, rng)
    found.add_rank_tests(problem, tests)
    pvalues = {"asymptotic": tests.asymptotic[0], "bootstrap": tests.bootstrap[0]}
    chosen = {test: select_rank(p, spec.significance) for test, p in pvalues.items()}
    rank = chosen[spec.rank] if isinstance(spec.rank, str) else spec.rank
    found.add("rank", rank)
    for test, choice in chosen.items():
        found.add(f"rank_{test}", choice)
    if rank != chosen["bootstrap"]:
        found.notes.append(
            f"The model has rank {rank}; the bootstrap trace test chooses {chosen['bootstrap']}."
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
        return f"rank {rank}: the system is stationary, so no change is permanent"
    if FX not in design.names:
        return f"no variable is named {FX}, so there is no exchange rate"
    return None


def _measure_passthrough(
    problem: Johansen, rank: int, spec: CvarSpec, rng: np.random.Generator, found: Findings
) -> None:
    names = problem.design.names
    shocks = permanent_shocks(names, spec, rank)
    found.add("confidence_level", spec.confidence)
    replications = Replications.draw(problem, rank, spec.replications, rng)
    for shock in shocks:
        found.add_passthrough(names, infer_passthrough(problem, shock, replications, spec))
    if spec.foreign_prices in names:
        tests = parity_tests(problem, shocks[0], names.index(spec.foreign_prices))
        for name, verdict in tests.items():
            found.add_test(name, verdict)
    elif spec.foreign_prices is not None:
        found.notes.append(f"No purchasing-power test: the sample lacks {spec.foreign_prices}.")
