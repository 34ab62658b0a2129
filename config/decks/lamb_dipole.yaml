# The Lamb-Chaplygin dipole, a steady solution of the Euler equations, crosses the box once.
# Its periodic images slow it by pi radius^2 / (lx ly), from 1 to 0.992.

grid: {nx: 256}

physics:
  # Smooths the kink in the vorticity at the dipole's rim, and leaves the rest alone.
  hyperviscosity: {coefficient: 1e-16, order: 4}

initial:
  type: lamb_dipole
  speed: 1
  radius: 2*pi/20
  x: pi
  y: pi

time:
  end: 2*pi/0.992
