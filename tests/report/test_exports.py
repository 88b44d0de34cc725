import csv
import math

import openpyxl

from erpt.report.output import exports
from erpt.report.output.latex import latex
from erpt.report.parts.blocks import Number, Table
from erpt.report.parts.results import Value
from tests.report import made_up
from tests.report.names import AWKWARD

SOUND, FLAGGED = (
    made_up.job("svarx/baseline/EA"),
    made_up.job("svarx/latest/EA", flag="R-hat 1.200"),
)
TABLE = Table(
    "a-name-that-is-too-long-for-a-sheet-of-excel",
    AWKWARD,
    ["@name", ("Group", "Estimate")],
    [
        [AWKWARD, Number(Value(SOUND, -0.12345, -0.2, 0.1))],
        ["[b]\x07", Number(Value(FLAGGED, 0.5, 0.4, 0.6))],
        ["-c", Number(Value(SOUND, -548.0, -math.inf, math.inf))],
    ],
)


def test_csv_keeps_numbers_whole_and_text_inert(tmp_path):
    exports.write_csv(tmp_path / "t.csv", exports.flat(TABLE, simulated=False))
    with (tmp_path / "t.csv").open(encoding="utf-8") as file:
        assert list(csv.reader(file)) == [
            [
                "'@name",
                "Group: Estimate",
                "Group: Estimate, lower",
                "Group: Estimate, upper",
                "Flag",
            ],
            [f"'{AWKWARD}", "-0.12345", "-0.2", "0.1", ""],
            ["[b]\x07", "0.5", "0.4", "0.6", "svarx/latest/EA: R-hat 1.200"],
            ["'-c", "not identified by the data", "", "", ""],
        ]


def test_the_workbook_has_no_formula(tmp_path):
    exports.write_workbook(tmp_path / "t.xlsx", [TABLE, TABLE], simulated=False)
    book = openpyxl.load_workbook(tmp_path / "t.xlsx")
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert "f" not in {cell.data_type for cell in cells}
    assert {AWKWARD, -0.12345, "svarx/latest/EA: R-hat 1.200"} <= {cell.value for cell in cells}
    assert max(map(len, book.sheetnames)) <= 31


def test_latex_escapes_names_and_keeps_the_flag():
    text = latex(TABLE, simulated=False)
    assert r"5\% \& \$\textbackslash{}nosuch\$ \{a\}\_b" in text
    assert r"{[}b{]}  & 0.50\dag{}\par {[}0.40, 0.60{]} \\" in text
    assert "Flagged, not for quoting" in text
    assert "548" not in text
