"""Numerics on xarray objects. Nothing here touches a file."""
