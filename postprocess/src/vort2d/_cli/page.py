"""The look of the command's figures. They never go through pyplot, so they need no display."""

from collections.abc import Sequence
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any

from matplotlib import style
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .._io.run import Run
from .._io.target import replacing
from ..plot._field import FLATTEST_BAR

SUFFIXES = (".png", ".pdf", ".svg", ".jpg")
WIDTH = 7.0  # inches: both columns of a journal's page

_STYLE: dict[Any, Any] = {
    "font.family": ["STIXGeneral", "DejaVu Sans"],
    "font.size": 10,
    "mathtext.fontset": "stix",
    "axes.titlesize": 10,
    "axes.linewidth": 0.7,
    "axes.formatter.limits": (-3, 4),
    "axes.formatter.use_mathtext": True,
    "lines.linewidth": 1.2,
    "lines.markersize": 4,
    "legend.frameon": False,
    "legend.fontsize": 9,
    "legend.handlelength": 1.5,
    "legend.labelspacing": 0.25,
    "pdf.fonttype": 42,  # journals refuse Type 3 fonts
}


def paper_style() -> AbstractContextManager[None]:
    """Ignores the user's matplotlibrc, which may send every label through TeX."""
    return style.context(["default", _STYLE])


def panels(rows: int, columns: int, height: float = 2.5) -> tuple[Figure, list[Axes]]:
    """A page-wide figure whose rows are `height` inches each."""
    figure = Figure(figsize=(WIDTH, rows * height), layout="constrained")
    return figure, [figure.add_subplot(rows, columns, n + 1) for n in range(rows * columns)]


def picture_size(run: Run, widest: float, tallest: float) -> tuple[float, float]:
    """The largest picture of the run's box within these inches, and room for its colour bar."""
    lx, ly = run.deck["grid"]["lx"], run.deck["grid"]["ly"]
    scale = min(widest / lx, tallest / ly)
    return scale * lx, scale * max(ly, FLATTEST_BAR * lx)


def field_page(run: Run, height: float) -> Figure:
    """A figure that one field fills, with its labels."""
    width, height = picture_size(run, WIDTH - 1.4, height)
    return Figure(figsize=(width + 1.4, height + 0.8), layout="constrained")


def plain_legend(figure: Figure, handles: Sequence[Any], labels: Sequence[str]) -> None:
    """Matplotlib would read $…$ in a label as mathematics, and drop one that begins with _."""
    columns = max(1, min(len(labels), 90 // (max(map(len, labels)) + 8)))
    legend = figure.legend(handles, ["-"] * len(labels), loc="outside upper center", ncols=columns)
    for text, label in zip(legend.get_texts(), labels, strict=True):
        text.set(text=label, parse_math=False)


def save(figure: Figure, path: Path, dpi: float) -> None:
    with replacing(path) as temporary:
        figure.savefig(temporary, dpi=dpi, bbox_inches="tight", pad_inches=0.04)
