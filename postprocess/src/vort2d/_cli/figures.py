"""`vort2d-post plot`: the figures by name."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from matplotlib.figure import Figure

from .._io.files import RunError
from .._io.run import Run
from .._io.target import check_target
from . import field_figures, series_figures
from .page import SUFFIXES, paper_style, save
from .selection import FIELDS, has_field
from .view import View


@dataclass(frozen=True)
class Recipe:
    draw: Callable[[View], Figure]
    needs: str  # an output or a field

    def suits(self, run: Run) -> bool:
        return has_field(run, self.needs) if self.needs in FIELDS else self.needs in run.outputs


FIGURES = {
    **{name: Recipe(partial(field_figures.one_field, name), name) for name in FIELDS},
    "evolution": Recipe(field_figures.evolution, "snapshots"),
    "pdf": Recipe(field_figures.pdf, "vorticity"),
    "structure_functions": Recipe(field_figures.structure_functions, "vorticity"),
    "zonal_mean": Recipe(field_figures.zonal_mean, "u"),
    "invariants": Recipe(series_figures.invariants, "diagnostics"),
    "budgets": Recipe(series_figures.budgets, "diagnostics"),
    "spectra": Recipe(series_figures.spectra, "spectra"),
    "fluxes": Recipe(series_figures.fluxes, "spectra"),
}


def write_figures(
    view: View, names: Sequence[str], output: Path | None, suffix: str | None, dpi: float
) -> Iterator[Path]:
    """Yields each file once it is written. `output` is a file if it has a suffix."""
    for name in names:
        if name not in FIGURES:
            raise ValueError(f"there is no figure {name!r}: choose from {', '.join(FIGURES)}")
    if output is not None and output.suffix and not output.is_dir():
        if len(names) > 1:
            raise ValueError(f"{output} can hold one figure: give a directory for several")
        if suffix not in (None, output.suffix.lower()):
            raise ValueError(f"--format disagrees with the name {output}")
        targets = {names[0] if names else "vorticity": output}
    else:
        names = names or [name for name, recipe in FIGURES.items() if recipe.suits(view.run)]
        if not names:
            raise RunError(f"{view.run.path} has no snapshots, diagnostics or spectra to plot")
        directory = output or view.run.path / "figures"
        directory.mkdir(parents=True, exist_ok=True)
        targets = {name: directory / f"{name}{suffix or '.png'}" for name in names}

    for name, target in targets.items():
        check_target(target, SUFFIXES, [view.run])
        with paper_style():
            save(FIGURES[name].draw(view), target, dpi)
        yield target
