"""`vort2d-post export`."""

import csv

import numpy as np
import pytest
import xarray as xr
from numpy.testing import assert_allclose, assert_array_equal

import vort2d
from vort2d._analysis import series


@pytest.fixture(autouse=True)
def small_blocks(monkeypatch):
    monkeypatch.setattr(series, "_BLOCK_BYTES", 2000)


def read_csv(path):
    with path.open(newline="", encoding="utf-8") as stream:
        return list(csv.DictReader(stream))


@pytest.mark.parametrize("engine", ["h5netcdf", "netcdf4"])
def test_netcdf_holds_the_whole_run(copy, post, engine):
    post("export", copy)
    run, file = vort2d.open_run(copy), xr.load_dataset(copy / "export.nc", engine=engine)
    renamed = [
        getattr(run, name).rename(time=f"{name}_time") for name in ("diagnostics", "spectra")
    ]
    xr.testing.assert_equal(file, xr.merge([run.snapshots, *renamed]))
    assert file.deck == run.deck_text
    assert file.step.dtype == np.int64


@pytest.mark.parametrize("engine", ["h5netcdf", "netcdf4"])
def test_runs_stack_with_nan_where_one_has_nothing(solve, post, tmp_path, engine):
    first = solve("euler", tmp_path / "a", "output.snapshots.every=0.1")
    settings = "output.snapshots.every=0.3", "output.snapshots.fields=[u,vorticity]", "time.end=0.6"
    second = solve("euler", tmp_path / "β", *settings)
    post("export", first, second)
    file = xr.load_dataset(tmp_path / "export.nc", engine=engine)
    assert file.vorticity.dims == ("run", "time", "y", "x")
    assert_allclose(file.time, np.arange(7) / 10)  # 3 × 0.1 and 0.3 are one time
    for path in (first, second):
        run, member = vort2d.open_run(path), file.sel(run=path.name)
        assert_array_equal(member.vorticity.dropna("time"), run.snapshots.vorticity)
        assert_array_equal(member.step.dropna("diagnostics_time"), run.diagnostics.step)
        assert member.deck == run.deck_text
    assert file.u.sel(run="a").isnull().all()


def test_other_grids_stack_only_their_diagnostics(forced, euler, post, tmp_path):
    assert "cannot stack the snapshots" in post("export", forced, euler, status=1).err
    assert not list(tmp_path.iterdir())
    post("export", forced, euler, "--only", "diagnostics")
    assert set(xr.load_dataset(tmp_path / "export.nc").dims) == {"run", "diagnostics_time"}


def test_csv_keeps_every_digit_and_names_as_text(copy, euler, post, tmp_path):
    path = copy.rename(tmp_path / '=1+1,"a"')
    post("export", path, euler, "-o", "out.csv")
    rows = read_csv(tmp_path / "out.csv")
    assert {row["run"] for row in rows} == {"'" + path.name, "euler"}
    assert [float(row["energy"]) for row in rows[:21]] == list(
        vort2d.open_run(path).diagnostics.energy.values
    )
    assert rows[20]["step"] == "200"


def test_csv_of_spectra_has_a_line_for_each_time_and_shell(forced, post, tmp_path):
    post("export", forced, "--only", "spectra", "-o", "out.csv")
    rows = read_csv(tmp_path / "out.csv")
    flux = vort2d.open_run(forced).spectra.energy_flux.compute()
    assert len(rows) == flux.size
    for row in rows:
        assert float(row["energy_flux"]) == flux.sel(time=float(row["time"]), k=float(row["k"]))
