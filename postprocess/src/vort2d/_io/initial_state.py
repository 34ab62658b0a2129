"""An array as a file that `initial: {type: file}` reads."""

import os
from pathlib import Path

import h5py
import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from .target import check_target, replacing


def write_initial_state(path: str | os.PathLike[str], vorticity: ArrayLike) -> None:
    """Writes vorticity[y][x], of any resolution, for `initial: {type: file, path: PATH}`.

    Element [j][i] is at (i lx/nx, j ly/ny). The name must end in .h5 or .hdf5. An existing file
    is replaced, unless its name is one that the solver uses.
    """
    if isinstance(vorticity, xr.DataArray) and {"y", "x"} == set(vorticity.dims):
        vorticity = vorticity.transpose("y", "x")
    values = np.asarray(vorticity)
    if values.ndim != 2 or min(values.shape) < 4:
        raise ValueError(f"vorticity must be [y][x] and at least 4 x 4, not {values.shape}")
    if values.dtype.kind not in "fiu":
        raise ValueError(f"vorticity must be real numbers, not {values.dtype}")
    if not np.isfinite(values).all():
        raise ValueError("vorticity must be finite, but holds NaN or infinity")

    target = Path(path).expanduser()
    check_target(target, (".h5", ".hdf5"))
    with (
        replacing(target) as temporary,
        temporary.open("w+b") as stream,  # so that HDF5 asks for no lock
        h5py.File(stream, "w") as file,
    ):
        file["vorticity"] = values.astype(np.float64)
