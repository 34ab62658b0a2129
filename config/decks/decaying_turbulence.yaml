# A random field organises itself into vortices, which merge into ever fewer and larger ones.
# The energy hardly changes, while most of the enstrophy goes to small scales and is dissipated.

grid: {nx: 256}

physics:
  # Damps at the rate coefficient * k^8, which is 135 at the last mode, k = 127.
  hyperviscosity: {coefficient: 2e-15, order: 4}

initial:
  type: random
  energy: 0.5
  peak: 10   # the wavenumber with the most energy
  seed: 1

time: {end: 10}

output:
  snapshots: {every: 0.5}
