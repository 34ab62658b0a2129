# Inviscid flow, run until it outgrows its grid.
# The truncated equations conserve energy and enstrophy, however poor the resolution. They conserve
# casimir4, the mean of vorticity^4, only until filaments reach the grid scale, so its drift dates
# the loss of resolution. The run warns of that, as it should.
# Compare with --set grid.nx=128 and --set grid.nx=512: a finer grid only delays the drift.

grid: {nx: 256}

initial:
  type: expression
  vorticity: 2*sin(x)*cos(y) + 1.5*cos(2*x + 0.3) + sin(3*x - 2*y + 1)

time:
  end: 20
  cfl: 0.3   # keeps the error of the time step far below the drift
