"""Variables that are read only when, and as far as, they are indexed."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import DTypeLike
from xarray.backends import BackendArray
from xarray.core import indexing

from .._types import Array

# An integer or a slice for each axis; one of them may be an increasing array instead.
Key = tuple[Any, ...]


class _Stored(BackendArray):
    def __init__(self, shape: tuple[int, ...], dtype: DTypeLike, load: Callable[[Key], Array]):
        self.shape = shape
        self.dtype = np.dtype(dtype)
        self._load = load

    def __getitem__(self, key: indexing.ExplicitIndexer) -> Any:
        return indexing.explicit_indexing_adapter(
            key, self.shape, indexing.IndexingSupport.OUTER_1VECTOR, self._load
        )


def lazy_array(shape: tuple[int, ...], dtype: DTypeLike, load: Callable[[Key], Array]) -> Any:
    """Data for an xarray variable. It caches nothing, and pickles if `load` does."""
    return indexing.LazilyIndexedArray(_Stored(shape, dtype, load))
