"""Notes on settings and data that may do something else than their author means."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import pandas as pd

from erpt.models.frame import far_out_notes
from erpt.models.svar.design import Design
from erpt.models.svar.restrictions import LONG_RUN, Pattern, Response, confusable, zeros
from erpt.models.svar.spec import FX, SvarSpec
from erpt.notes import Note


def notes_on_settings(
    patterns: Mapping[str, Pattern], variables: Sequence[str], spec: SvarSpec
) -> list[str]:
    return [
        *_confusion(patterns, spec),
        *_moved_foreign_block(patterns, variables, spec),
        *_levels(patterns, spec),
        *_passthrough(variables, spec),
    ]


def far_out(sample: pd.DataFrame, design: Design) -> list[Note]:
    """A note on the outliers that neither a volatility scale nor a dummy takes care of."""
    fixed = design.deterministic
    dummies = design.regressors[:, fixed]
    rare = np.count_nonzero(dummies, axis=0) < len(dummies) / 10
    treated = design.usable & ~design.calm.usable
    treated[design.usable] |= dummies[:, rare].any(axis=1)
    random = {name for place, (name, _) in enumerate(design.sources) if not fixed[place]}
    checked = sample[[name for name in sample if name in random]].copy()
    checked.loc[treated] = np.nan
    return far_out_notes(checked)


def _confusion(patterns: Mapping[str, Pattern], spec: SvarSpec) -> Iterator[str]:
    unique = spec.singled_out()
    if pairs := confusable({shock: p for shock, p in patterns.items() if shock not in unique}):
        named = ", or ".join(f"{first} from {second}" for first, second in pairs)
        yield (
            f"The restrictions cannot tell {named}: the same responses can meet the signs of both."
        )


def _moved_foreign_block(
    patterns: Mapping[str, Pattern], variables: Sequence[str], spec: SvarSpec
) -> Iterator[str]:
    """A shock is domestic if nothing says which way it moves a foreign variable."""
    foreign = [name for name in spec.foreign if name in variables]
    impacts = {Response.on_impact(name) for name in foreign}
    abroad = (
        {spec.instrument.shock} if spec.instrument and spec.instrument.variable in foreign else ()
    )
    movers = [
        shock
        for shock, pattern in patterns.items()
        if not any(sign and response.variable in foreign for response, sign in pattern.items())
        and shock not in abroad
        and not impacts <= zeros(pattern)
    ]
    if movers:
        yield (
            f"The foreign block ({', '.join(foreign)}) can move on impact after a shock to "
            f"{', '.join(movers)}: `foreign` restricts lags only. For a domestic shock, give the "
            "block a 0 at horizon 0, or put it first in `recursive`."
        )


def _levels(patterns: Mapping[str, Pattern], spec: SvarSpec) -> Iterator[str]:
    lasting = {r.variable for p in patterns.values() for r in zeros(p) if r.horizon == LONG_RUN}
    if levels := sorted(lasting - set(spec.differenced or ())):
        yield (
            f"The long-run zero on {', '.join(levels)} makes the responses of a level sum to zero, "
            "which is not to have no lasting effect. For that, the variable must be a change, "
            "listed in `differenced`."
        )
    if spec.differenced is None and spec.prior.shrinks:
        yield (
            "The prior centres every variable on a random walk. List growth rates in "
            "`differenced` to centre them on zero, or set it to [] if there are none."
        )


def _passthrough(variables: Sequence[str], spec: SvarSpec) -> Iterator[str]:
    if FX in variables and not spec.prices:
        yield "No pass-through is reported, since `prices` names no variable."
    levels = [name for name in (FX, *spec.prices) if name not in (spec.differenced or ())]
    if 0 < len(levels) <= len(spec.prices):
        yield f"Pass-through takes {', '.join(levels)} for a log level, and cumulates the others."
