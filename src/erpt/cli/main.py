"""The `erpt` command. Each subcommand is imported on demand, so that help answers at once.

A subcommand in `WITH_SETTINGS` is the module of its name, with `run(plan, **own) -> int` and,
if it has arguments of its own, `add_arguments(parser)`.
"""

import argparse
import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.metadata import version

from erpt.cli.run import run
from erpt.errors import InputError
from erpt.paths import CONFIG, USER_SETTINGS
from erpt.workflow.options import add_settings_options

WITH_SETTINGS = {
    "refresh": "download again, and say which series gained or revised values",
    "check": "ask the providers for every entry of the catalogue",
    "inspect": "say how a data file is read, and which series it holds",
}


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    try:
        if words[:1] == ["run"]:
            return run(words[1:])
        arguments = _parser(words[0] if words else "").parse_args(words)
        return _init() if arguments.command == "init" else _with_settings(arguments)
    except InputError as error:
        print(f"erpt: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("Stopped.", file=sys.stderr)
        return 130


def _parser(chosen: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="erpt",
        description="Exchange rate pass-through to prices in Europe.",
        epilog="Try: erpt run --quick --config data=demo",
    )
    parser.add_argument("--version", action="version", version=f"erpt {version('erpt')}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    commands.add_parser("run", help="make the report in this folder; see erpt run --help")
    commands.add_parser("init", help=f"write a commented {USER_SETTINGS} to start from")
    for name, summary in WITH_SETTINGS.items():
        command = commands.add_parser(name, help=summary, description=summary)
        if name == chosen:
            if add_arguments := getattr(import_module(f"erpt.cli.{name}"), "add_arguments", None):
                add_arguments(command)
            add_settings_options(command)
    return parser


def _init() -> int:
    if USER_SETTINGS.exists():
        raise InputError(f"{USER_SETTINGS} exists already, and is left as it is.")
    USER_SETTINGS.write_bytes((CONFIG / "default.yaml").read_bytes())
    print(f"Wrote {USER_SETTINGS}. Edit it, then: erpt run")
    print(f"The specifications it can change are in {CONFIG / 'models'}")
    return 0


def _with_settings(arguments: argparse.Namespace) -> int:
    from erpt.config.load import folder_settings, parse_assignment, read_yaml
    from erpt.workflow.plan import load_plan

    own = vars(arguments)
    layers = [*map(read_yaml, own.pop("configfile")), *map(parse_assignment, own.pop("config"))]
    module = import_module(f"erpt.cli.{own.pop('command')}")
    status: int = module.run(load_plan(folder_settings(), *layers), **own)
    return status
