"""Fourier transforms in the solver's conventions, one [y][x] frame at a time."""

import itertools
from collections.abc import Callable, Iterator, Mapping
from typing import Any

import numpy as np
import xarray as xr

from .._types import Array


class Box:
    """The periodic box of a field, and its modes in the layout of `numpy.fft.rfft2`."""

    def __init__(self, field: xr.DataArray) -> None:
        require_plane(field)
        self.nx, self.ny = field.sizes["x"], field.sizes["y"]
        self.lx, self.ly = _period(field["x"]), _period(field["y"])
        self.i = np.arange(self.nx // 2 + 1)[np.newaxis, :]
        self.j = np.fft.ifftshift(np.arange(self.ny) - self.ny // 2)[:, np.newaxis]
        self.kx = 2 * np.pi / self.lx * self.i
        self.ky = 2 * np.pi / self.ly * self.j

    def forward(self, frame: Array) -> Array:
        """The ω_k of ω = Σ ω_k exp(ik·x), without the Nyquist modes, which the solver lacks."""
        modes = np.fft.rfft2(frame, norm="forward")
        modes[(2 * self.i == self.nx) | (2 * self.j == -self.ny)] = 0
        return modes

    def backward(self, modes: Array) -> Array:
        return np.fft.irfft2(modes, s=(self.ny, self.nx), norm="forward")

    def power(self, frame: Array) -> Array:
        """Each stored mode's share of ⟨ω²⟩, with that of its conjugate twin."""
        return np.asarray(np.where(self.i == 0, 1, 2) * np.abs(self.forward(frame)) ** 2)

    def k_squared(self) -> Array:
        return np.asarray(self.kx**2 + self.ky**2)

    def over_k_squared(self, modes: Array) -> Array:
        """modes/|k|², and zero for the mean."""
        k_squared = self.k_squared()
        k_squared[0, 0] = np.inf
        return np.asarray(modes / k_squared)


def require_plane(field: xr.DataArray) -> None:
    if not isinstance(field, xr.DataArray):
        raise TypeError(f"expected one field as an xarray.DataArray, not a {type(field).__name__}")
    if not all(axis in field.dims and axis in field.coords for axis in ("y", "x")):
        raise ValueError(f"a field needs the dimensions and coordinates y and x, not {field.dims}")


def spans_period(axis: xr.DataArray) -> bool:
    """Whether a snapshot's axis is still whole."""
    points = axis.values
    extent = points.size * (points[1] - points[0])
    return bool(np.isclose(extent, axis.attrs.get("period", np.nan), rtol=1e-9, atol=0))


def _period(axis: xr.DataArray) -> float:
    steps = np.diff(axis.values)
    if steps.size == 0 or steps[0] <= 0 or not np.allclose(steps, steps[0], rtol=1e-3, atol=0):
        raise ValueError(f"{axis.name} must increase in equal steps")
    if "period" in axis.attrs and not spans_period(axis):
        raise ValueError(f"{axis.name} must span the whole periodic box: crop the result instead")
    return float(steps.mean() * axis.size)


def frames(field: xr.DataArray) -> Iterator[Array]:
    """Loads each [y][x] frame in turn, in double precision."""
    outer = [dim for dim in field.dims if dim not in ("y", "x")]
    for index in itertools.product(*(range(field.sizes[dim]) for dim in outer)):
        frame = field.variable.isel(dict(zip(outer, index, strict=True))).compute()
        yield np.asarray(frame.transpose("y", "x").values, dtype=np.float64)


def map_frames(
    function: Callable[[Array], Array], field: xr.DataArray, axes: Mapping[str, Any]
) -> xr.DataArray:
    """Replaces each frame by `function(frame)`, an array over the coordinates `axes`."""
    outer = [dim for dim in field.dims if dim not in ("y", "x")]
    shape = [len(axis) for axis in axes.values()]
    values = np.empty([field.sizes[dim] for dim in outer] + shape)
    for result, frame in zip(values.reshape(-1, *shape), frames(field), strict=True):
        result[...] = function(frame)
    kept = {
        name: coordinate.variable
        for name, coordinate in field.coords.items()
        if set(coordinate.dims) <= set(outer)
    }
    return xr.DataArray(values, dims=[*outer, *axes], coords={**kept, **axes})


def named(array: xr.DataArray, name: str, long_name: str) -> xr.DataArray:
    result = array.rename(name)
    result.attrs = {"long_name": long_name}
    return result
