import time

import pytest

from erpt.config.load import load_settings, parse_assignment, read_yaml
from erpt.errors import InputError

ALIASES = "a0: &a0 [x, x]\n" + "".join(
    f"a{n}: &a{n} {{l: *a{n - 1}, r: *a{n - 1}}}\n" for n in range(1, 60)
)
FAULTS = {
    "a pasted example": ("files: {a: 1}\nseed: 1\nfiles: {b: 2}\n", "line 3: `files` .*twice.* 1"),
    "a key in a list": ("a:\n- {geo: PL, 'geo': HU}\n", "line 2: `geo` is given twice"),
    "JSON": ('{"seed": 1,\n"seed": 2}', "line 2: `seed` is given twice"),
    "two merges": ("a: &a {x: 1}\nb: {<<: *a, <<: *a}", "`<<` is given twice"),
    "two documents": ("seed: 1\n---\nseed: 2\n", "line 2: expected a single document"),
    "aliases": (ALIASES, "over the limit of 100,000 values"),
    "an alias in itself": ("a: &a [*a]", "over the limit"),
    "depth": ("a: " + "[" * 200_000, "(40 levels|nesting depth)"),
    "size": ("#" * 1_000_001, "over the limit of 1,000,000 bytes"),
    "a code page": ("seed: 1\ndata: données".encode("cp1252"), "line 2 .* Save the file as UTF-8"),
    "tabs": ("files:\n\thicp: a.csv", "line 2: .* not tabs"),
    "backslashes": ('data: "C:\\data"', "line 1: .* single quotes"),
    "a tag": ("seed: !!int one", "invalid literal"),
    "a list": ("- seed", "key: value"),
}


def read(tmp_path, content):
    path = tmp_path / "erpt.yaml"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return read_yaml(path)


@pytest.mark.parametrize("fault", FAULTS)
def test_a_faulty_file_is_refused_at_once_with_line_and_cause(tmp_path, fault):
    content, cause = FAULTS[fault]
    started = time.process_time()
    with pytest.raises(InputError, match=f"erpt.yaml.*{cause}"):
        read(tmp_path, content)
    assert time.process_time() - started < 2


def test_a_key_may_override_what_it_merges(tmp_path):
    tree = read(tmp_path, "a: &a {x: 1, y: x}\nb: {<<: *a, x: 2}\n")
    assert tree["b"] == {"x": 2, "y": "x"}


@pytest.mark.parametrize("text", ["NO", "010", "2019:1", "2026-11-31", "2026-11-30"])
def test_what_yaml_would_convert_stays_text(tmp_path, text):
    assert read(tmp_path, f"a: {text}") == {"a": text}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_notepads_encodings(tmp_path, encoding):
    assert read(tmp_path, "data: données\r\n".encode(encoding)) == {"data": "données"}


def test_an_assignment_is_checked_as_a_file_is():
    assert parse_assignment("models=[a, b]") == {"models": ["a", "b"]}
    with pytest.raises(InputError, match="`hicp` is given twice"):
        parse_assignment("files={hicp: a.csv, hicp: b.csv}")


def test_a_sheet_may_be_a_year_and_an_area_a_name(tmp_path):
    tree = read(
        tmp_path, "files: {hicp: [{path: a, sheet: 2021, geo: Greece}, {path: a, geo: NO}]}"
    )
    first, second = load_settings(tree).files["hicp"]
    assert (first.sheet, first.geo, second.geo) == ("2021", "EL", "NO")
    with pytest.raises(InputError, match=r"column: got 1\.1; .* quotes"):
        load_settings(read(tmp_path, "files: {hicp: {path: a, column: 1.10}}"))
