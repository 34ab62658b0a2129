#!/usr/bin/env python3
"""Draws the first table of docs/performance.md as docs/images/performance.png."""

from pathlib import Path

from matplotlib.figure import Figure

DOCS = Path(__file__).resolve().parents[2] / "docs"
SOLVERS = ("textbook", "fluidsim", "FFTW++", "vort2d")


def first_table(page: str) -> list[dict[str, str]]:
    block = next(part for part in page.split("\n\n") if part.startswith("|"))
    head, _, *rows = ([cell.strip(" *") for cell in line.split("|")] for line in block.splitlines())
    return [dict(zip(head, row, strict=True)) for row in rows]


def main() -> None:
    rows = [row for row in first_table((DOCS / "performance.md").read_text()) if row["fluidsim"]]
    figure = Figure(figsize=(6, 3.4), layout="constrained")
    axes = figure.subplots()
    width = 0.8 / len(SOLVERS)
    for place, solver in enumerate(SOLVERS):
        speeds = [1 if solver == "textbook" else float(row[solver]) for row in rows]
        offset = (place - (len(SOLVERS) - 1) / 2) * width
        bars = axes.bar([n + offset for n in range(len(rows))], speeds, width, label=solver)
        axes.bar_label(bars, fmt="%.1f", fontsize=8)
    axes.set_xticks(range(len(rows)), [row["nx"] for row in rows])
    axes.set(xlabel="nx", ylabel="speed over the textbook solver")
    axes.spines[["top", "right"]].set_visible(False)
    figure.legend(loc="outside upper center", ncols=len(SOLVERS), frameon=False)
    figure.savefig(DOCS / "images" / "performance.png", dpi=120)


if __name__ == "__main__":
    main()
