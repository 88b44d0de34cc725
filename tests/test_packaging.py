import os
import re
import subprocess
import sys
import tomllib
from importlib.metadata import packages_distributions

import pandas as pd
import pytest
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from erpt.digest import code_digests
from tests.shared_data import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
PINS = ROOT / "envs/pins.txt"


def test_the_pins_satisfy_every_requirement():
    lines = [line for line in PINS.read_text().splitlines() if not line.startswith("#")]
    pins = {canonicalize_name(name): pin for name, pin in (line.split("==") for line in lines)}
    extras = [text for texts in PROJECT["optional-dependencies"].values() for text in texts]
    for requirement in map(Requirement, [*PROJECT["dependencies"], *extras]):
        assert pins[canonicalize_name(requirement.name)] in requirement.specifier


def test_every_dependency_has_a_lower_bound_to_test():
    printed = subprocess.check_output([sys.executable, ROOT / "envs/oldest.py"], text=True)
    oldest = dict(line.split("==") for line in printed.splitlines())
    for requirement in map(Requirement, PROJECT["dependencies"]):
        assert f">={oldest[requirement.name]}" in map(str, requirement.specifier)


def test_every_imported_package_is_declared():
    sources = "\n".join(file.read_text() for file in (ROOT / "src").rglob("*.py"))
    imported = set(
        re.findall(
            r"^ *(?:import (\w+)\S*(?: as \w+)?(?:  #.*)?$|from (\w+)\S* import )", sources, re.M
        )
    )
    modules = {name for names in imported for name in names} - {
        "",
        "erpt",
        *sys.stdlib_module_names,
    }
    texts = [*PROJECT["dependencies"], *PROJECT["optional-dependencies"]["x13"]]
    declared = {canonicalize_name(Requirement(text).name) for text in texts}
    packages = packages_distributions()
    assert [
        m for m in modules if not declared & set(map(canonicalize_name, packages.get(m, [m])))
    ] == []


def test_the_conda_environment_agrees_with_the_package():
    *conda, pip = yaml.safe_load((ROOT / "envs/environment.yaml").read_text())["dependencies"]
    expected = [f"python{PROJECT['requires-python']}", "pip", *PROJECT["dependencies"]]
    assert sorted([*conda, *pip["pip"]]) == sorted(expected)


@pytest.mark.parametrize(
    ("layer", "forbidden"),
    [
        ("core", ["models", "series", "sources", "workflow", "report", "config", "paths"]),
        ("models", ["series", "sources", "workflow", "report", "paths"]),
        ("series", ["models", "sources", "workflow", "report", "paths"]),
    ],
)
def test_imports_point_one_way(layer, forbidden):
    files = (ROOT / "src/erpt" / layer).rglob("[a-z]*.py")
    modules = [".".join(file.relative_to(ROOT / "src").with_suffix("").parts) for file in files]
    assert not {module.split(".")[1] for module in code_digests(*modules)} & set(forbidden)


def snapshot_of(folder):
    files = (file for file in folder.rglob("*") if "__pycache__" not in file.parts)
    return {file: file.stat().st_mtime_ns for file in files if file.is_file()}


@pytest.mark.wheel
def test_a_built_wheel_runs_in_an_empty_folder_and_leaves_its_install_alone(tmp_path):
    def run(*command, **options):
        subprocess.run(command, check=True, **options)

    run(sys.executable, "-m", "build", "--outdir", tmp_path / "dist", ROOT)
    run(sys.executable, "-m", "venv", tmp_path / "venv")
    [wheel] = (tmp_path / "dist").glob("*.whl")
    run(tmp_path / "venv/bin/pip", "install", "--quiet", "--constraint", PINS, wheel)
    run("chmod", "-R", "a-w", tmp_path / "venv")
    before = snapshot_of(tmp_path / "venv")

    work, home = tmp_path / "work", tmp_path / "home"
    work.mkdir()
    home.mkdir()
    environment = {"HOME": str(home), "PATH": os.defpath}
    arguments = ["run", "--quick", "--cores", "2", "--config", "data=demo", "models=[cvar/awm]"]
    run(tmp_path / "venv/bin/erpt", *arguments, cwd=work, env=environment)

    assert "imulated" in (work / "results/demo/report.html").read_text()
    assert pd.read_csv(work / "results/demo/jobs.csv")["status"].tolist() == ["ok"]
    assert snapshot_of(tmp_path / "venv") == before
    assert {file.relative_to(home).parts[0] for file in snapshot_of(home)} == {".cache"}
    run("chmod", "-R", "u+w", tmp_path / "venv")
