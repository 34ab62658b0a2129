# The Taylor-Green vortex, an exact solution and so a check of a new installation.
# Advection vanishes and the vorticity decays as exp(-2 viscosity t). The energy therefore falls
# from 1/4 to exp(-0.4)/4 = 0.16758001150891.

grid: {nx: 64}

physics:
  viscosity: 0.01

initial:
  type: taylor_green   # amplitude * sin(x) * sin(y)
  amplitude: 2
  mode: 1

time: {end: 10}
