# Two shear layers roll up into vortices: the Kelvin-Helmholtz instability.
# Watch the vorticity. The braids between the vortices thin until viscosity holds them.

grid: {nx: 384}

physics:
  viscosity: 2e-4

initial:
  type: shear_layer
  speed: 1             # the streams move at +speed and -speed
  thickness: pi/15     # of each tanh profile
  perturbation: 0.05   # the cross-stream wave that starts the roll-up, relative to speed

time: {end: 10}

output:
  snapshots: {every: 0.5}
