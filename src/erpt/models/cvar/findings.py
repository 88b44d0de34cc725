"""The rows of the `estimates` table, and the notes that go with them."""

from collections.abc import Sequence

import numpy as np

from erpt.core.arrays import Floats
from erpt.models.cvar.design import Design
from erpt.models.cvar.johansen import Johansen, Normalised
from erpt.models.cvar.misspecification import Verdict
from erpt.models.cvar.passthrough import Passthrough
from erpt.models.cvar.rank import RankTests
from erpt.models.cvar.restrictions import Restricted
from erpt.models.result import Estimates


class Findings(Estimates):
    """What a job has found so far."""

    def __init__(self, geo: str | None) -> None:
        super().__init__(geo=geo)
        self.notes: list[str] = []
        self.faults: list[str] = []
        """Reasons not to quote the pass-through."""
        self.draws: dict[str, Floats] = {}

    def add_numbered(self, quantity: str, values: Floats) -> None:
        self.add(quantity, values, horizon=range(1, len(values) + 1))

    def add_test(self, name: str, verdict: Verdict, **labels: str | int) -> None:
        self.add(f"{name}_statistic", verdict.statistic, np.nan, np.nan, **labels)
        self.add(f"{name}_df", verdict.df, np.nan, np.nan, **labels)
        self.add(f"{name}_pvalue", verdict.pvalue, np.nan, np.nan, **labels)

    def add_rank_tests(self, problem: Johansen, tests: RankTests) -> None:
        ranks = range(len(problem.design.names))
        self.add("eigenvalue", 1 - problem.unexplained[: len(ranks)], horizon=ranks)
        for row, name in enumerate(("trace", "max_eigenvalue")):
            self.add(name, tests.statistics[row], horizon=ranks)
            if tests.asymptotic is not None:
                self.add(f"{name}_pvalue", tests.asymptotic[row], horizon=ranks)
            self.add(f"{name}_pvalue_bootstrap", tests.bootstrap[row], horizon=ranks)

    def add_relations(self, design: Design, relations: Normalised) -> None:
        self._add_matrices(design, "{}", relations.alpha, relations.beta)
        self._add_matrices(design, "{}_se", relations.alpha_se, relations.beta_se)
        self.add("log_likelihood", relations.log_likelihood)

    def add_restricted(self, design: Design, name: str, restricted: Restricted) -> None:
        self.add_test("restriction", restricted.verdict, variable=name)
        if restricted.identified:
            self._add_matrices(design, "restricted_{}", restricted.alpha, restricted.beta, name)
        if restricted.verdict.df == 0:
            self.notes.append(f"Hypothesis {name} does not restrict the model at this rank.")
        if not restricted.confirmed:
            self.notes.append(
                f"Only one start reached the best likelihood under hypothesis {name}: "
                "its statistic may be too large."
            )

    def _add_matrices(
        self, design: Design, pattern: str, alpha: Floats, beta: Floats, name: str | None = None
    ) -> None:
        rows, vectors = design.rows, range(1, beta.shape[1] + 1)
        self.add(pattern.format("alpha"), alpha, variable=design.names, horizon=vectors, shock=name)
        self.add(pattern.format("beta"), beta, variable=rows, horizon=vectors, shock=name)

    def add_passthrough(self, names: Sequence[str], found: Passthrough) -> None:
        price, shock = names[found.shock.price], found.shock.name
        horizons = range(found.responses.shape[1])
        path = found.responses[..., found.shock.price]
        bounds = found.pieces[0] if found.identified else (-np.inf, np.inf)
        if not found.identified:
            self.notes.append(
                f"Pass-through of the {shock} shock is not identified by the data, and neither "
                "are its responses, which rest on the same ratio."
            )
        self.add("passthrough", found.estimate, *bounds, variable=price, shock=shock)
        self.add("passthrough_path", *path, horizon=horizons, variable=price, shock=shock)
        for piece, ends in enumerate(found.pieces, start=1):
            nearest = np.clip(found.estimate, *ends)
            self.add("passthrough_set", nearest, *ends, variable=price, shock=shock, horizon=piece)
        self.add("identified", found.identified, variable=price, shock=shock)
        self.add("critical_value", found.critical_value, variable=price, shock=shock)
        self.add_test("complete", found.complete, variable=price, shock=shock)
        calibrated = found.complete_bootstrap_pvalue
        self.add("complete_pvalue_bootstrap", calibrated, variable=price, shock=shock)
        self.add("long_run", found.change, variable=names, shock=shock)
        self.add("irf", *found.responses, horizon=horizons, variable=names, shock=shock)
        self.draws[f"null_ratios_{shock}"] = found.null_ratios
