# Stirring at small scales sends energy to large ones, and enstrophy to smaller ones still.
# Below the forcing, the energy flux is negative and level, and the spectrum is close to
# Kraichnan's k^(-5/3). Average over t >= 10, when the energy has nearly settled. Strong vortices
# grow slowly from the forcing scale, and make the spectrum steeper as they do.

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
