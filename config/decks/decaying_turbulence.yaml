# A random field organises itself into vortices, which merge into ever fewer and larger ones.
# The energy hardly changes, while most of the enstrophy goes to small scales and is dissipated.

grid: {nx: 384}

physics:
  # Damps at the rate coefficient * k^8, which is 177 at the last mode, k = 191.
  hyperviscosity: {coefficient: 1e-16, order: 4}

initial:
  type: random
  energy: 0.5
  peak: 12   # the wavenumber with the most energy
  seed: 1

time: {end: 10}

output:
  snapshots: {every: 0.5}
