"""A run's progress: one bar on a screen of its own, and plain lines anywhere else."""

import logging
import sys
import threading
from contextlib import suppress
from typing import TYPE_CHECKING, TextIO

if TYPE_CHECKING:
    from rich.progress import Progress

SCREEN_LINES = 24
OUTCOMES = {"made": "done", "restored": "taken from an earlier run"}


class _Hush(logging.Filter):
    """Raises the level of Snakemake's output on the screen, and leaves its log file whole."""

    level = logging.NOTSET

    def filter(self, record: logging.LogRecord) -> bool:
        for handler in logging.getLogger(record.name).handlers:  # they come and go
            if handler.name == "DefaultStreamHandler":
                handler.setLevel(self.level)
        return True


_HUSH = _Hush()


def hush_snakemake(below: int) -> None:
    _HUSH.level = below
    logging.getLogger("snakemake.logging").addFilter(_HUSH)


class Terminal:
    def __init__(self) -> None:
        self._bar: Progress | None = None
        self._total = self._done = self._lines = 0
        self._alone = _HUSH.level > logging.INFO
        self._turn = threading.RLock()

    @property
    def has_scrolled(self) -> bool:
        """What was said earlier may be out of sight."""
        return self._lines > SCREEN_LINES or (self._total > 0 and not self._alone)

    def start(self, total: int) -> None:
        self._total = total
        if self._alone and sys.stderr.isatty():
            from rich import progress
            from rich.console import Console

            console = Console(stderr=True)
            if console.is_interactive:
                self._bar = progress.Progress(
                    progress.SpinnerColumn(),
                    progress.BarColumn(bar_width=24),
                    progress.MofNCompleteColumn(),
                    progress.TimeElapsedColumn(),
                    progress.TextColumn("{task.description}", markup=False),
                    console=console,
                    transient=True,
                    refresh_per_second=4,
                    redirect_stdout=False,
                    redirect_stderr=False,
                )
                self._bar.add_task("", total=total)
                self._bar.start()

    def done(self, label: str, outcome: str) -> None:
        with self._turn:
            self._done += 1
            if self._bar:
                self._bar.update(self._bar.task_ids[0], advance=1, description=label)
            elif outcome in OUTCOMES:
                self._lines += 1
                count = f"[{self._done}/{self._total}] " * (self._total > 0)
                self.warn(f"{count}{label}: {OUTCOMES[outcome]}")

    def say(self, *lines: str) -> None:
        self._print(lines, sys.stdout)

    def warn(self, *lines: str) -> None:
        self._print(lines, sys.stderr)

    def stop(self) -> None:
        with self._turn:
            if self._bar:
                self._bar.stop()
                self._bar = None

    def _print(self, lines: tuple[str, ...], stream: TextIO) -> None:
        text = "".join(f"{line}\n" for line in lines)
        # Neither a closed pipe nor a narrow encoding is a reason to lose a run.
        with self._turn, suppress(OSError):
            if self._bar and stream.isatty():
                self._bar.console.out(text, end="", highlight=False)
            else:
                stream.write(text.encode(stream.encoding, "replace").decode(stream.encoding))
                stream.flush()
