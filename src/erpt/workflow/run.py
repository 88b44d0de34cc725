"""One run, from taking the folder's lock to its last words. It knows nothing of Snakemake."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable
from pathlib import Path

from erpt.errors import InputError
from erpt.report.answer.headline import headline
from erpt.workflow import layout, summary
from erpt.workflow.batches import batches_of
from erpt.workflow.files import replacing
from erpt.workflow.ledger import Ledger
from erpt.workflow.leftovers import clear_away, departed_jobs, scraps
from erpt.workflow.lock import lock_until_exit
from erpt.workflow.performer import Performer, side_by_side
from erpt.workflow.plan import Plan
from erpt.workflow.steps import Step, steps_of
from erpt.workflow.terminal import Terminal
from erpt.workflow.workers import Cancelled, Failed, Workers

OUT_OF_DATE = (
    b'<p class="banner" role="alert"><strong>This report is out of date.</strong> A later run has'
    b" begun on other data, settings or code, and has not replaced it.</p>"
)


class Run:
    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.steps = steps_of(plan)
        self.batch_of = batches_of(self.steps)
        self._batches: dict[str, list[Step]] = defaultdict(list)
        for name, batch in self.batch_of.items():
            self._batches[batch].append(self.steps[name])
        self._ledger = Ledger(plan.results)
        self._performer: Performer
        self._workers = Workers(0)
        self._terminal = Terminal()
        self._told: set[str] = set()
        self._delivered = False
        self.wanted: set[str] = set()
        """The batches that the run's targets need."""
        self.causes: dict[str, None] = {}
        """Of the failures so far, each once."""
        self.keeps_going = False

    def members(self, batch: str) -> list[Step]:
        """A job's step is a batch too, for when its files alone are asked for."""
        return self._batches.get(batch) or [self.steps[batch]]

    def is_due(self, batch: str) -> bool:
        if batch == "download" and self.outages():
            return True
        if batch == "merge" and scraps(self.plan.results):
            return True
        return not all(map(self._ledger.is_current, self.members(batch)))

    def outages(self) -> list[str]:
        return summary.notices(layout.download_notices(self.plan.results), "outage")

    def begin(self, cores: int, due: Collection[str], forced: Iterable[str], wait: float) -> None:
        """Take the folder. `due` are the batches to run; `forced` are made anew in any case."""
        self._workers = Workers(cores, [lock_until_exit(self.plan.results)])
        self._performer = Performer(self.steps, self._ledger, self._workers, True, wait)
        self._mark_the_old_report()
        again = ["download"] if "download" in due and self.outages() else []
        for batch in (*forced, *again):
            for step in self.members(batch):
                self._performer.forget(step)
        self._terminal.start(sum(len(self.members(batch)) for batch in due))
        self._tell_of(self.wanted - {*due})

    def begin_on_a_node(self, cores: int) -> None:
        if not self._workers.cores:
            self._workers = Workers(cores)
            self._performer = Performer(self.steps, self._ledger, self._workers, delivers=False)

    def perform(self, batch: str) -> bool:
        """Whether it went well. If not, `causes` says why."""
        try:
            side_by_side(self._perform, self.members(batch), self._workers.cores)
        except (Failed, Cancelled):
            return False
        self._tell_of({batch})
        return True

    def require(self, batches: Iterable[str]) -> bool:
        """Whether all that these batches deliver is whole and current."""
        try:
            self._performer.require(step.name for b in batches for step in self.members(b))
        except Failed as cause:
            self.causes[str(cause)] = None
            return False
        return True

    def finish(self) -> bool:
        """After the last batch: whether the run may end with status 0."""
        self.causes.clear()  # any were overcome by a retry
        self.stop()
        self._delivered = self.require(self._with_their_needs(self.wanted))
        if self._delivered and "merge" in self.wanted:
            clear_away(self.plan.results, self.steps)
        if self._delivered and "download" in self.wanted:
            self.causes |= dict.fromkeys(self.outages())
        return not self.causes

    def foretell(self, forced: Iterable[str]) -> None:
        """For a dry run, in which Snakemake names only the batches."""
        anew = {step.name for batch in forced for step in self.members(batch)}
        due: set[str] = set()
        doubtful: set[str] = set()
        for name in self._with_their_needs(self.wanted):
            if name in anew or not self._ledger.is_current(self.steps[name]):
                due.add(name)
            elif any(need in due or need in doubtful for need in self.steps[name].needs):
                doubtful.add(name)
        for words, names in (("Due", due), ("Due if what they read changes", doubtful)):
            jobs = [
                step.job.name for name, step in self.steps.items() if step.job and name in names
            ]
            self._terminal.say(*summary.some_jobs(words, jobs))

    def stop(self) -> None:
        self._workers.halt(at_once=True)

    def close(self, nothing_was_due: bool, interrupted: bool) -> None:
        """The last words."""
        self.stop()
        self._terminal.stop()
        page = self.plan.results / layout.PAGE
        old = [f"The old report {page} is out of date."] * _is_marked(page)
        if interrupted:
            self._terminal.warn(" ".join(["Stopped. Run it again to go on from here.", *old]))
            return
        if self._delivered or nothing_was_due:
            if self._terminal.has_scrolled:
                self._told.clear()
            self._tell_of(self.wanted)
            if "merge" in self.wanted:
                self._terminal.say(*self._doubts(answering=False))
                self._terminal.say(*summary.departed(departed_jobs(self.plan.results, self.steps)))
                self._terminal.say(summary.counts(self.plan.results))
            self._terminal.say(*([f"Report: {page.resolve()}"] * ("report" in self.wanted) or old))
            old = []
        elif not self.causes:
            self.causes["The run has failed: see Snakemake's messages above."] = None
        self._terminal.warn(*(f"erpt: {cause}" for cause in self.causes), *old)

    def _with_their_needs(self, batches: Iterable[str]) -> list[str]:
        """Their steps, and all before them: some options have Snakemake leave those out."""
        names = {step.name for batch in batches for step in self.members(batch)}
        for name in reversed(self.steps):
            if name in names:
                names.update(self.steps[name].needs)
        return [name for name in self.steps if name in names]

    def _tell_of(self, batches: Collection[str]) -> None:
        results, countries = self.plan.results, self.plan.settings.countries or ()
        if "series" in batches and "series" not in self._told:
            self._terminal.say(*summary.about_the_data(results))
        if "answer" in batches and "answer" not in self._told:
            self._terminal.say(*filter(None, [headline(results / "answer.csv", countries)]))
            self._terminal.say(*self._doubts(answering=True))
        self._told.update(batches)

    def _doubts(self, answering: bool) -> list[str]:
        jobs = (job.name for job in self.plan.jobs.values() if job.engine.answers == answering)
        return summary.doubts(self.plan.results, jobs)

    def _mark_the_old_report(self) -> None:
        """At the start, since a run that is killed has no end."""
        page = self.plan.results / layout.PAGE
        behind = (step for step in self.steps.values() if step.makes and step.name != "figures")
        if (
            page.is_file()
            and not _is_marked(page)
            and not all(map(self._ledger.is_current, behind))
        ):
            marked = re.sub(rb"<body[^>]*>", rb"\g<0>" + OUT_OF_DATE, page.read_bytes(), count=1)
            with replacing(page) as partial:
                partial.write_bytes(marked)

    def _perform(self, step: Step) -> None:
        try:
            outcome = self._performer.perform(step)
        except (Failed, InputError, OSError) as cause:
            self.causes[str(cause)] = None
            if not self.keeps_going and self._workers.halt(at_once=False):
                self._terminal.warn("A step has failed. The jobs that are running may finish.")
            raise Failed from cause
        self._terminal.done(step.job.name if step.job else step.name, outcome)


def _is_marked(page: Path) -> bool:
    return page.is_file() and OUT_OF_DATE in page.read_bytes()
