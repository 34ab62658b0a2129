# Stirring at large scales sends enstrophy to small ones, in thin filaments.
# Above the forcing, the enstrophy flux is positive and level, and the spectrum is somewhat steeper
# than Kraichnan's k^(-3). Average over t >= 20, when the enstrophy has settled.

grid: {nx: 384}

physics:
  # Removes enstrophy beyond k = 130 or so.
  hyperviscosity: {coefficient: 4e-35, order: 8}
  # Removes energy at the largest scales. Unlike drag, it leaves the flux level at small ones.
  hypoviscosity: {coefficient: 1.5, order: 1}

initial: {type: rest}

forcing:
  type: white_noise
  wavenumber: 5
  width: 2
  enstrophy_rate: 1
  seed: 1

time: {end: 40}

output:
  spectra: {every: 0.2}   # fluxes fluctuate, so their mean needs many samples
  snapshots: {every: 4}
