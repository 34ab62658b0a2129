# Stirring at small scales sends energy to large ones, and enstrophy to smaller ones still.
# Averaged over t >= 10, the energy flux below the forcing is negative and level. The spectrum there
# is near k^(-2), steeper than Kraichnan's k^(-5/3): the range is short, and strong vortices grow
# out of the forcing scale.

grid: {nx: 256}

physics:
  # Removes enstrophy beyond k = 90 or so.
  hyperviscosity: {coefficient: 1e-30, order: 8}
  # Removes energy at the largest scales, before it condenses into one pair of vortices.
  hypoviscosity: {coefficient: 2, order: 1}

initial: {type: rest}

forcing:
  type: white_noise
  wavenumber: 56
  width: 4
  energy_rate: 1
  seed: 1

time: {end: 21}

output:
  diagnostics: {every: 0.15}
  spectra: {every: 0.1}   # fluxes fluctuate, so their mean needs many samples
  snapshots: {every: 3, fields: [vorticity, streamfunction]}
