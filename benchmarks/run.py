"""Measure each benchmark against its peer, and write the table.

A benchmark is a module here with `measure(data)`, which gives one `Measurement` or several.
"""

import argparse
import csv
from importlib import import_module
from pathlib import Path

from threadpoolctl import threadpool_limits

from benchmarks.harness import Measurement, Unavailable


def main() -> None:
    files = sorted(Path(__file__).parent.glob("*.py"))
    names = [file.stem for file in files if "\ndef measure(data" in file.read_text()]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kernels", nargs="*", default=names, help=", ".join(names))
    parser.add_argument("--data", default="demo", help="`demo` or a data folder")
    parser.add_argument("--output", type=Path, help="CSV file to write")
    arguments = parser.parse_args()

    rows = [["kernel", "peer", "ours", "theirs", "unit", "ratio"]]
    for name in arguments.kernels:
        benchmark = import_module(f"benchmarks.{name}")
        try:
            with threadpool_limits(1):
                measured = benchmark.measure(arguments.data)
        except Unavailable as reason:
            print(name, f"skipped: {reason}", sep="  |  ", flush=True)
            continue
        for m in [measured] if isinstance(measured, Measurement) else measured:
            ratio = m.ours / m.theirs
            rows.append([name, m.peer, f"{m.ours:.1f}", f"{m.theirs:.2f}", m.unit, f"{ratio:.2f}"])
            print(*rows[-1], sep="  |  ", flush=True)
    if arguments.output:
        arguments.output.parent.mkdir(parents=True, exist_ok=True)
        with arguments.output.open("w", newline="") as file:
            csv.writer(file).writerows(rows)


if __name__ == "__main__":
    main()
