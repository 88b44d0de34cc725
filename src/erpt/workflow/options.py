"""The options that give settings. Each may be repeated, and all count."""

import argparse
from collections.abc import Sequence
from pathlib import Path
from typing import Any


def add_settings_options(parser: argparse.ArgumentParser) -> None:
    many: dict[str, Any] = {"nargs": "*", "action": "extend", "default": []}
    parser.add_argument(
        "--config", "-C", metavar="KEY=VALUE", help="settings, such as data=FOLDER", **many
    )
    parser.add_argument(
        "--configfile", "--configfiles", type=Path, metavar="FILE", help="a file of them", **many
    )


def settings_options(words: Sequence[str]) -> argparse.Namespace:
    """Those among a Snakemake command's `words`."""
    parser = argparse.ArgumentParser(add_help=False, allow_abbrev=False)
    add_settings_options(parser)
    return parser.parse_known_args(words)[0]
