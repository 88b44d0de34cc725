"""Measure each kernel and its peer on one thread, and write the table."""

import argparse
import csv
from importlib import import_module
from pathlib import Path

from threadpoolctl import threadpool_limits

KERNELS = ("sign_svar", "zero_sign_svar", "tvp_dfx", "tvp_svar", "panel_bvar", "cvar_bootstrap")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kernels", nargs="*", default=KERNELS, help=", ".join(KERNELS))
    parser.add_argument("--data", default="demo", help="`demo` or a data folder")
    parser.add_argument("--output", type=Path, help="CSV file to write")
    arguments = parser.parse_args()

    rows = [["kernel", "peer", "ours", "theirs", "unit", "ratio"]]
    for kernel in arguments.kernels:
        benchmark = import_module(f"benchmarks.{kernel}")
        with threadpool_limits(1):
            m = benchmark.measure(arguments.data)
        ratio = m.ours / m.theirs
        rows.append([kernel, m.peer, f"{m.ours:.1f}", f"{m.theirs:.2f}", m.unit, f"{ratio:.2f}"])
        print(*rows[-1], sep="  |  ", flush=True)
    if arguments.output:
        arguments.output.parent.mkdir(parents=True, exist_ok=True)
        with arguments.output.open("w", newline="") as file:
            csv.writer(file).writerows(rows)


if __name__ == "__main__":
    main()
