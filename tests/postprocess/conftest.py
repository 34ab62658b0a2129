"""Runs of the real solver, which VORT2D_BINARY names, and the command under test."""

import os
import shutil
import subprocess
from pathlib import Path
from types import SimpleNamespace

import pytest
import yaml

from vort2d._cli import main

# Rough, odd and unequal. With ly = 2 lx, some modes lie exactly between two shells.
FORCED = {
    "grid": {"nx": 27, "ny": 50, "lx": "2*pi", "ly": "4*pi"},
    "physics": {"viscosity": "1e-3", "drag": 0.1, "beta": 1},
    "initial": {"type": "random", "energy": 0.5, "spectrum": "1/k", "seed": 3},
    "forcing": {"type": "white_noise", "wavenumber": 5, "width": 2, "energy_rate": 0.1, "seed": 1},
    "time": {"end": 1, "dt": 0.005},
    "output": {
        "diagnostics": {"every": 0.05},
        "spectra": {"every": 0.25},
        "snapshots": {"every": 0.25, "fields": ["vorticity", "u", "v", "streamfunction"]},
    },
}

# Resolved until about t = 1.
EULER = {
    "grid": {"nx": 48, "ny": 40},
    "initial": {"type": "expression", "vorticity": "2*cos(x + 0.3) + 3*sin(x)*cos(2*y) + sin(y)"},
    "time": {"end": 0.5, "dt": 0.01},
    "output": {
        "diagnostics": {"every": 0.05},
        "spectra": {"every": 0.25},
        "snapshots": {"every": 0.25},
    },
}


@pytest.fixture(scope="session")
def solver_command(tmp_path_factory):
    """The arguments that run the forced or the Euler deck, with `--set` for each setting."""
    default = Path(__file__).parents[2] / "build" / "bin" / "vort2d"
    binary = Path(os.environ.get("VORT2D_BINARY", default)).absolute()
    if not binary.is_file():
        pytest.fail(f"no solver at {binary}: build it, or set VORT2D_BINARY")
    decks = tmp_path_factory.mktemp("decks")
    for name, deck in (("forced", FORCED), ("euler", EULER)):
        (decks / f"{name}.yaml").write_text(yaml.safe_dump(deck))

    def command(deck, directory, *settings):
        options = ["--output", directory, "--threads", "1", "--quiet"]
        return [binary, "run", decks / f"{deck}.yaml", *options, *(f"--set={s}" for s in settings)]

    return command


@pytest.fixture(scope="session")
def solve(solver_command):
    def run(deck, directory, *settings, status=0):
        command = solver_command(deck, directory, *settings)
        result = subprocess.run(command, capture_output=True, errors="replace", timeout=120)
        assert result.returncode == status, result.stderr
        return directory

    return run


@pytest.fixture(scope="session")
def forced(solve, tmp_path_factory):
    """Shared by all tests: write nothing here."""
    return solve("forced", tmp_path_factory.mktemp("runs") / "forced")


@pytest.fixture(scope="session")
def euler(solve, tmp_path_factory):
    """Shared by all tests: write nothing here."""
    return solve("euler", tmp_path_factory.mktemp("runs") / "euler")


@pytest.fixture
def copy(forced, tmp_path):
    """The forced run, free to be changed."""
    return shutil.copytree(forced, tmp_path / "copy")


@pytest.fixture
def post(capsys, monkeypatch, tmp_path):
    """Calls `vort2d-post` in `tmp_path`. A failure must be one line, and a success silent."""
    monkeypatch.chdir(tmp_path)

    def call(*arguments, status=0):
        try:
            returned = main([str(argument) for argument in arguments])
        except SystemExit as error:
            returned = error.code
        out, err = capsys.readouterr()
        assert returned == status, err
        assert len(err.splitlines()) == (1 if status else 0), err
        return SimpleNamespace(out=" ".join(out.split()), err=err)

    return call
