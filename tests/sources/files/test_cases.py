"""Files with invented numbers, laid out as offices, central banks and vendors lay theirs out.

Each folder of `cases` has settings, and the right values (`expected.csv`), or patterns that a
refusal must match (`expected.txt`), or both if either will do.
"""

import re
from pathlib import Path

import pandas as pd
import pytest

from erpt.config.load import folder_settings
from erpt.errors import InputError
from erpt.notes import announcements
from erpt.sources.collect import own_files
from erpt.workflow.plan import load_plan

CASES = sorted(Path(__file__).with_name("cases").iterdir())


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.name)
def test_a_case_gives_its_values_or_names_its_fault(case, monkeypatch):
    monkeypatch.chdir(case)
    words = case / "expected.txt"
    lines = words.read_text().splitlines() if words.exists() else []
    patterns = [line for line in lines if line and not line.startswith("#")]
    try:
        with announcements() as doubts:
            read = own_files(load_plan(folder_settings(), {"models": "cvar/awm"}).settings)
    except InputError as error:
        said = str(error)
    else:
        if (case / "expected.csv").exists():
            expected = pd.read_csv(case / "expected.csv")
            expected = expected.sort_values(["series", "geo", "period"], ignore_index=True)
            pd.testing.assert_frame_equal(read[list(expected)], expected, check_dtype=False)
            assert patterns or not doubts
            return
        assert "# a warning is enough" in lines
        said = " ".join(doubts)
    assert patterns, said
    assert [pattern for pattern in patterns if not re.search(pattern, said, re.I)] == [], said
