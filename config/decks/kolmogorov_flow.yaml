# Flow driven by the body force sin(4y) along x, at the Reynolds number 1/viscosity = 40.
# The laminar flow u = (Re/16) sin(4y) is unstable from Re = 9.967. Here it gives way to chaos,
# with bursts of dissipation. With --set physics.viscosity=1/9 the flow stays laminar.

grid: {nx: 96}

physics:
  viscosity: 1/40

initial:
  type: random   # a small disturbance for the instability to grow from
  energy: 1e-3
  peak: 3
  seed: 1

forcing:
  type: kolmogorov
  amplitude: 1
  mode: 4

time: {end: 100}

output:
  diagnostics: {every: 0.2}
  snapshots: {every: 5}
