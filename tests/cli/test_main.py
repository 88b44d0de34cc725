import subprocess
import sys
from importlib.metadata import version

import pytest

from erpt.cli.main import main
from erpt.cli.run import snakemake_words
from erpt.config.load import folder_settings, load_settings
from erpt.paths import CONFIG


def test_init_writes_the_defaults_and_never_overwrites(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["init"]) == 0
    assert load_settings(folder_settings()) == load_settings()
    (tmp_path / "erpt.yaml").write_text("seed: 7")
    assert main(["init"]) == 1
    assert "exists already" in capsys.readouterr().err
    assert folder_settings() == {"seed": 7}


def test_version_loads_no_large_library():
    code = "import sys; from erpt.cli.main import main; main(['--version'])"
    command = [sys.executable, "-X", "importtime", "-c", code]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert done.stdout == f"erpt {version('erpt')}\n"
    assert not any(name in done.stderr for name in ("pandas", "snakemake", "pydantic"))


def test_repeated_options_all_count_and_quick_goes_beneath_them():
    given = "--configfile a.yaml --config data=x --quick -n --config seed=2 --configfile b.yaml"
    words = " ".join(snakemake_words([*given.split(), "--", "--quick"])[1])
    assert words.startswith(
        f"--config data=x seed=2 --configfile {CONFIG}/quick.yaml a.yaml b.yaml"
    )
    assert words.endswith("Snakefile -n -- --quick")


def test_the_help_of_run_fits_a_screen(capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    with pytest.raises(SystemExit):
        main(["run", "--help"])
    lines = capsys.readouterr().out.splitlines()
    assert len(lines) <= 24
    assert max(map(len, lines)) <= 80


def test_a_broken_settings_file_is_named(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "erpt.yaml").write_text("seed: [1")
    assert main(["check"]) == 1
    assert "Cannot read the settings in erpt.yaml" in capsys.readouterr().err
