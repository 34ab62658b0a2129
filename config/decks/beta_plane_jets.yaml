# Turbulence on a beta plane, as on a rotating planet, organises itself into zonal jets.
# Look at u. The jets are about 2 pi sqrt(2U/beta) apart, where U is the root mean square speed.

grid: {nx: 128}

physics:
  beta: 20
  drag: 0.01   # the energy settles near energy_rate / (2 drag)
  hyperviscosity: {coefficient: 4e-14, order: 4}

initial: {type: rest}

forcing:
  type: white_noise
  wavenumber: 20
  width: 4
  energy_rate: 2e-3
  seed: 1

time: {end: 200}

output:
  snapshots: {every: 10, fields: [vorticity, u]}
