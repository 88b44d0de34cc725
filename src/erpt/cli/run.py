"""`erpt run`: the installed workflow in this folder, through Snakemake."""

import argparse
import io
import logging
import os
from contextlib import redirect_stderr
from typing import Any

from erpt.errors import InputError
from erpt.paths import CONFIG, WORKFLOW
from erpt.workflow.options import add_settings_options

EPILOG = """examples:
  erpt run --quick --config data=demo
  erpt run --config data=FOLDER countries=PL,HU

Other arguments go to Snakemake, such as --cores 4 (else up to 8), --dry-run,
--keep-going, --forceall or the path of one result. See snakemake --help."""
MOST_CORES_UNASKED = 8  # more gain little, and the machine may be shared
# With these, Snakemake's messages are what the user has asked for.
INQUIRIES = ("dryrun", "lint", "list_rules", "list_target_rules", "list_untracked", "unlock")


def parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="erpt run",
        usage="erpt run [OPTION ...]",
        description="Make the report. A second run repeats only what has changed.",
        epilog=EPILOG,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    add_settings_options(parser)
    parser.add_argument("--quick", action="store_true", help="few draws, to try things out")
    parser.add_argument("--slurm", action="store_true", help="submit to a cluster")
    parser.add_argument("--verbose", action="store_true", help="show Snakemake's own output")
    return parser


def run(words: list[str]) -> int:
    own, words = snakemake_words(words)

    from erpt.core.cache import cache_home

    # Snakemake and the other libraries keep caches too, and fail in a read-only home.
    os.environ["XDG_CACHE_HOME"] = str(cache_home())

    from snakemake import cli, exceptions

    from erpt.workflow.terminal import hush_snakemake
    from erpt.workflow.workers import usable_cores

    try:
        with redirect_stderr(remarks := io.StringIO()):  # such as the profile's path
            snakemake, arguments = cli.parse_args(words)
    except SystemExit as end:
        if not end.code:  # --version
            raise
        raise InputError(remarks.getvalue().strip().rpartition("error: ")[2]) from None
    _check_settings(own, arguments)
    if arguments.executor in (None, "local"):
        if arguments.cores is None and arguments.jobs is None:
            arguments.cores = min(usable_cores(), MOST_CORES_UNASKED)
        if not (own.verbose or any(getattr(arguments, name) for name in INQUIRIES)):
            hush_snakemake(logging.WARNING)
    try:
        return 0 if cli.args_to_api(arguments, snakemake) else 1
    except Exception as error:
        exceptions.print_exception(error)
        return 1


def snakemake_words(words: list[str]) -> tuple[argparse.Namespace, list[str]]:
    """This command's own options, and the command line for Snakemake."""
    end = words.index("--") if "--" in words else len(words)
    own, rest = parser().parse_known_args(words[:end])
    own.configfile = [CONFIG / "quick.yaml"] * own.quick + own.configfile
    options = {
        "--config": own.config,
        "--configfile": own.configfile,
        "--workflow-profile": [CONFIG / "slurm.yaml"] * own.slurm,
        "--snakefile": [WORKFLOW / "Snakefile"],  # last: it takes one value, so a target may follow
    }
    given = [str(word) for flag, values in options.items() if values for word in (flag, *values)]
    return own, [*given, *rest, *words[end:]]


def _check_settings(own: argparse.Namespace, arguments: Any) -> None:
    """Before Snakemake reads them: its messages are tracebacks, and some files would hang it."""
    from erpt.config.load import folder_settings, load_settings, parse_assignment, read_yaml
    from erpt.workflow.summary import naming_the_old_report

    layers = [*map(read_yaml, own.configfile), *map(parse_assignment, own.config)]
    if own.configfile and not arguments.directory:
        layers.insert(0, folder_settings())
        with naming_the_old_report(*layers):
            load_settings(*layers)
