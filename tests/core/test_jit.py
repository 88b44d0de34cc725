"""The kernel cache, on a caller and a callee in two files."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from tests.shared_data import ROOT

MODULE = "from erpt.core.jit import kernel\n{}\n@kernel\ndef {}():\n    return {}\n"
CALL = "from erpt.caller import outer; print(outer(), len(outer.stats.cache_hits))"


def test_the_cache_is_used_but_never_stale_damaged_or_needed(tmp_path):
    (tmp_path / "erpt/core").mkdir(parents=True)
    for name in ("__init__.py", "digest.py", "core/jit.py", "core/cache.py"):
        shutil.copy(ROOT / "src/erpt" / name, tmp_path / "erpt" / name)
    caller = MODULE.format("from erpt.callee import inner", "outer", "2 * inner()")
    (tmp_path / "erpt/caller.py").write_text(caller)

    def value_and_hits(inner):
        (tmp_path / "erpt/callee.py").write_text(MODULE.format("", "inner", inner))
        # Below a file, where not even root can write.
        environment = {"PATH": os.defpath, "HOME": str(tmp_path / "erpt/caller.py/home")}
        command = [sys.executable, "-Bc", CALL]
        return subprocess.check_output(command, cwd=tmp_path, env=environment, text=True).split()

    assert value_and_hits(2) == ["4", "0"]
    assert value_and_hits(2) == ["4", "1"]
    for file in filter(Path.is_file, (tmp_path / ".snakemake").rglob("*")):
        file.write_bytes(file.read_bytes()[:-5])
    assert value_and_hits(2) == ["4", "0"]
    assert value_and_hits(101) == ["202", "0"]
