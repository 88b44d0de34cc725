import subprocess
import sys
from importlib.metadata import version

import pytest

from erpt.cli.main import main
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


@pytest.mark.parametrize("own", [[], ["--configfile", "mine.yaml"]])
def test_quick_goes_beneath_the_users_own_file(own, monkeypatch):
    monkeypatch.setattr("os.execv", lambda _, words: sys.exit(" ".join(words)))
    with pytest.raises(SystemExit) as command:
        main(["run", "--quick", "--cores", "2", *own])
    assert str(command.value).count("--configfile") == 1
    assert " ".join(["--configfile", str(CONFIG / "quick.yaml"), *own[1:]]) in str(command.value)


def test_a_broken_settings_file_is_named(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "erpt.yaml").write_text("seed: [1")
    assert main(["check"]) == 1
    assert "Cannot read the settings in erpt.yaml" in capsys.readouterr().err
