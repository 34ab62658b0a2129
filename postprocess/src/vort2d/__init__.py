"""Analysis, figures, movies and reports for runs of the vort2d solver."""
