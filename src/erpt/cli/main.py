"""The `erpt` command. Each subcommand is imported on demand, so that help answers at once."""

import argparse
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.metadata import version
from pathlib import Path

from erpt.errors import InputError
from erpt.paths import CONFIG, USER_SETTINGS, WORKFLOW

WITH_SETTINGS = {
    "refresh": "download again, and say which series gained or revised values",
    "check": "ask the providers for every entry of the catalogue",
}


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    if words[:1] == ["run"]:
        _run(words[1:])
    arguments = _parser().parse_args(words)
    try:
        return _init() if arguments.command == "init" else _with_settings(arguments)
    except InputError as error:
        print(f"erpt: {error}", file=sys.stderr)
        return 1


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="erpt",
        description="Exchange rate pass-through to prices in Europe.",
        epilog="Try: erpt run --cores 2 --config data=demo",
    )
    parser.add_argument("--version", action="version", version=f"erpt {version('erpt')}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    commands.add_parser(
        "run",
        help="run the workflow in this folder; arguments go to Snakemake. "
        "Add --quick for few draws, --slurm to submit to a cluster",
    )
    commands.add_parser("init", help=f"write a commented {USER_SETTINGS} to start from")
    for name, summary in WITH_SETTINGS.items():
        command = commands.add_parser(name, help=summary, description=summary)
        command.add_argument("--configfile", nargs="+", type=Path, default=[], metavar="FILE")
        command.add_argument("--config", nargs="+", default=[], metavar="KEY=VALUE")
    return parser


def _run(words: list[str]) -> None:
    """Become Snakemake, so that signals and the exit status are its own."""
    extra = ["--snakefile", str(WORKFLOW / "Snakefile")]
    if "--slurm" in words:
        words.remove("--slurm")
        extra += ["--workflow-profile", str(CONFIG / "slurm.yaml")]
    if "--quick" in words:
        words.remove("--quick")
        quick = str(CONFIG / "quick.yaml")
        # Snakemake keeps only the last --configfile option.
        given = [i for i, word in enumerate(words) if word in ("--configfile", "--configfiles")]
        if given:
            words.insert(given[-1] + 1, quick)
        else:
            extra = ["--configfile", quick, *extra]
    os.execv(sys.executable, [sys.executable, "-m", "snakemake", *extra, *words])


def _init() -> int:
    if USER_SETTINGS.exists():
        raise InputError(f"{USER_SETTINGS} exists already, and is left as it is.")
    USER_SETTINGS.write_bytes((CONFIG / "default.yaml").read_bytes())
    print(f"Wrote {USER_SETTINGS}. Edit it, then: erpt run --cores 8")
    print(f"The specifications it can change are in {CONFIG / 'models'}")
    return 0


def _with_settings(arguments: argparse.Namespace) -> int:
    from erpt.config.load import folder_settings, parse_assignment, read_yaml
    from erpt.workflow.plan import load_plan

    layers = [*map(read_yaml, arguments.configfile), *map(parse_assignment, arguments.config)]
    status: int = import_module(f"erpt.cli.{arguments.command}").run(
        load_plan(folder_settings(), *layers)
    )
    return status
