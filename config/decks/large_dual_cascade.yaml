# LARGE: for a cluster. It takes about two million steps of an 8192 x 8192 grid.
# Both cascades at once: energy goes down from k = 100 and enstrophy up, each over more than a
# decade. `vort2d check` gives the memory and disk that it needs. Submit the same command again
# after each time limit, and the run continues from its checkpoint.

grid: {nx: 8192}

physics:
  # Damps at the rate coefficient * k^8, which is 790 at the last mode, k = 4095.
  hyperviscosity: {coefficient: 1e-26, order: 4}
  hypoviscosity: {coefficient: 2, order: 1}

initial: {type: rest}

forcing:
  type: white_noise
  wavenumber: 100
  width: 4
  energy_rate: 1
  seed: 1

time: {end: 50}

output:
  diagnostics: {every: 0.01}
  spectra: {every: 0.05}
  snapshots: {every: 2, precision: single}
  checkpoint: {every_wall: 30m}
