"""Analysis of fields against closed forms and direct sums."""

import numpy as np
import pytest
import xarray as xr
from numpy import cos, pi, sin
from numpy.testing import assert_allclose

import vort2d

L = 2 / 3  # the first wavenumber along a side of 3π


def sample(function, nx=21, ny=26, lx=2 * pi, ly=3 * pi):
    x, y = np.arange(nx) * lx / nx, np.arange(ny) * ly / ny
    values = function(*np.meshgrid(x, y))
    return xr.DataArray(values, coords={"y": y, "x": x}, dims=("y", "x"))


def noise(nx, ny):
    return sample(lambda x, y: np.random.default_rng(nx).normal(size=x.shape), nx, ny)


def psi(x, y):
    return sin(2 * x) * cos(2 * L * y) + 2 * sin(x) * cos(3 * L * y)


def omega(x, y):
    return -(4 + 4 * L**2) * sin(2 * x) * cos(2 * L * y) - 10 * sin(x) * cos(3 * L * y)


def u(x, y):
    return 2 * L * sin(2 * x) * sin(2 * L * y) + 6 * L * sin(x) * sin(3 * L * y)


def v(x, y):
    return 2 * cos(2 * x) * cos(2 * L * y) + 2 * cos(x) * cos(3 * L * y)


@pytest.mark.parametrize("size", [(21, 26), (16, 9)])
def test_streamfunction_and_velocity(size):
    field = sample(omega, *size) + 7  # a mean is ignored
    assert_allclose(vort2d.streamfunction(field), sample(psi, *size), atol=1e-13)
    assert_allclose(vort2d.velocity(field).u, sample(u, *size), atol=1e-13)
    assert_allclose(vort2d.velocity(field).v, sample(v, *size), atol=1e-13)


@pytest.mark.parametrize("held", [{"streamfunction": psi}, {"u": u, "v": v}, {"vorticity": omega}])
def test_vorticity_from_what_is_stored(held):
    snapshot = xr.Dataset({name: sample(function) for name, function in held.items()})
    assert_allclose(vort2d.vorticity(snapshot), sample(omega), atol=1e-12)


def test_vorticity_says_what_it_needs():
    with pytest.raises(ValueError, match="or u and v, but the snapshot holds u"):
        vort2d.vorticity(xr.Dataset({"u": sample(u)}))


def test_okubo_weiss_of_a_cellular_flow():
    field = sample(lambda x, y: -(1 + L**2) * sin(x) * sin(L * y))
    exact = sample(
        lambda x, y: 4 * L**2 * ((cos(x) * cos(L * y)) ** 2 - (sin(x) * sin(L * y)) ** 2)
    )
    assert_allclose(vort2d.okubo_weiss(field), exact, atol=1e-13)


def test_other_dimensions_are_kept_in_any_order():
    scale = xr.DataArray([1.0, -2.0, 3.0], coords={"time": [0, 0.5, 2]})
    result = vort2d.streamfunction((sample(omega) * scale).transpose("x", "time", "y"))
    xr.testing.assert_allclose(result, (scale * sample(psi)).rename("streamfunction"))


def test_energy_spectrum_puts_each_mode_in_its_shell():
    # |k| = 2.40 and 2.24 both fall in shell 2, with the energy 29/9. The wave has 1/4 in shell 5.
    spectrum = vort2d.energy_spectrum(sample(lambda x, y: omega(x, y) + 5 * cos(3 * x + 4 * y)))
    expected = np.zeros(14)  # the corner mode (10, 8) has |k| = 12.8
    expected[[2, 5]] = 29 / 9, 1 / 4
    assert_allclose(spectrum, expected, atol=1e-13)
    assert_allclose(spectrum.k, np.arange(14))


@pytest.mark.parametrize("size", [(7, 8), (40, 33), (8, 64)])
def test_resampling_is_exact_for_retained_modes(size):
    xr.testing.assert_allclose(vort2d.resample(sample(omega), *size), sample(omega, *size))


def test_resampling_drops_rather_than_aliases():
    field = sample(lambda x, y: cos(3 * x) + cos(4 * x) + sin(7 * x) + cos(5 * L * y))
    assert_allclose(vort2d.resample(field, 8, 9), sample(lambda x, y: cos(3 * x), 8, 9), atol=1e-13)


def test_resampling_noise_up_and_down_returns_it():
    fine = vort2d.resample(noise(15, 9), 30)
    assert fine.sizes == {"y": 18, "x": 30}
    assert_allclose(vort2d.resample(fine, 15, 9), noise(15, 9), atol=1e-13)


def test_pdf_of_a_sine_is_the_arcsine_law():
    field = sample(lambda x, y: sin(x), nx=20001, ny=4)
    edges = np.array([-0.9, -0.5, 0.1, 0.2, 0.8])  # the values outside still count
    exact = np.diff(np.arcsin(edges)) / pi / np.diff(edges)
    assert_allclose(vort2d.pdf(field, edges), exact, rtol=3e-3)
    whole = vort2d.pdf(field, 10)
    assert_allclose(whole.value, np.linspace(-0.9, 0.9, 10), atol=1e-7)
    assert float(whole.sum()) * 0.2 == pytest.approx(1)


@pytest.mark.parametrize(("along", "sign"), [("x", 1), ("y", -1)])
def test_structure_functions_of_two_waves(along, sign):
    # u = −v = a cos θ + b sin 2θ, with θ = x + y.
    a, b = 1.5, 0.7
    field = sample(lambda x, y: 2 * a * sin(x + y) - 4 * b * cos(2 * (x + y)), 21, 16, ly=2 * pi)
    result = vort2d.structure_functions(field, along)
    r = result.r.values
    assert_allclose(result.s2, a**2 * (1 - cos(r)) + b**2 * (1 - cos(2 * r)), atol=1e-13)
    assert_allclose(result.s3, sign * 3 * a**2 * b * (sin(2 * r) / 2 - sin(r)), atol=1e-13)


@pytest.mark.parametrize(("along", "name", "step"), [("x", "u", 2 * pi / 14), ("y", "v", pi / 3)])
def test_structure_functions_of_noise_equal_direct_sums(along, name, step):
    speed = vort2d.velocity(noise(14, 9))[name]
    result = vort2d.structure_functions(noise(14, 9), along)
    assert result.sizes["r"] == speed.sizes[along] // 2
    for lag, row in enumerate(result.to_dataframe().itertuples(), start=1):
        increment = speed.roll({along: -lag}).values - speed.values
        expected = lag * step, np.mean(increment**2), np.mean(increment**3)
        assert_allclose(row, expected, atol=1e-14)


def test_zonal_mean_keeps_the_jet_alone():
    mean = vort2d.zonal_mean(sample(lambda x, y: u(x, y) + 3 * sin(L * y)))
    assert_allclose(mean, 3 * sin(L * mean.y), atol=1e-13)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda f: vort2d.velocity(f.isel(x=[0, 1, 3])), "x must increase in equal steps"),
        (lambda f: vort2d.velocity(f.isel(y=0)), "needs the dimensions and coordinates y and x"),
        (lambda f: vort2d.resample(f, 3), "at least 4 x 4"),
        (lambda f: vort2d.pdf(f, [1, 0]), "increasing edges"),
        (lambda f: vort2d.structure_functions(f, "z"), "along must be 'x' or 'y'"),
    ],
)
def test_bad_arguments(call, message):
    with pytest.raises(ValueError, match=message):
        call(sample(omega))
