"""`vort2d-post compare`."""

import re

import pytest


def test_rk4_converges_at_fourth_order_over_unequal_steps(solve, post, tmp_path):
    steps = {r"$\bad$": 1 / 40, "_coarse": 1 / 24, "fine": 1 / 100}
    common = "output.diagnostics.every=0.25"  # so that no output shortens a step
    runs = [solve("euler", tmp_path / name, f"time.dt={dt}", common) for name, dt in steps.items()]
    out = post("compare", *runs, "-o", "c.svg").out
    order = re.search(r"_coarse 0.0416667 \S+ \$\\bad\$ 0.025 \S+ (\S+) fine 0.01", out)[1]
    assert float(order) == pytest.approx(4, abs=0.1)
    assert all(f"<!-- {name} -->" in (tmp_path / "c.svg").read_text() for name in steps)


def test_grids_are_compared_mode_by_mode(solve, post, tmp_path):
    # A steady flow whose second mode, with 3/5 of the norm, the coarse grid cannot hold.
    vorticity = "initial.vorticity=4*cos(x) + 3*cos(9*x)"
    fine = solve("euler", tmp_path / "a" / "run", "grid.nx=33", vorticity)
    start = f"initial={{type: file, path: {fine / 'snapshots' / 'snapshot_000000.h5'}}}"
    runs = [solve("euler", tmp_path / str(n) / "run", f"grid.nx={n}", start) for n in (21, 16)]
    out = post("compare", *runs, "--dpi", 40).out
    assert "16/run 16 6.000e-01 21/run 21 An order needs a third run." in out
    assert (tmp_path / "comparison.png").exists()


def test_different_problems_are_overlaid_without_an_order(forced, euler, post):
    out = post("compare", forced, euler, "--dpi", 40).out
    assert "physics.viscosity: 0.001, 0" in out
    assert "No convergence order: the runs differ in grid.ly, physics.viscosity" in out
