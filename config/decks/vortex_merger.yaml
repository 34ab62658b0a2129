# Two vortices of one sign orbit each other, merge, and throw off spiral arms.
# Move them further apart and they orbit for much longer first.

grid: {nx: 256}

physics:
  viscosity: 1e-4

initial:
  type: vortices
  list:
    - {x: pi - 0.65, y: pi, radius: 0.4, circulation: 2}
    - {x: pi + 0.65, y: pi, radius: 0.4, circulation: 2}
    # A periodic box has no net circulation. This vortex is so wide that it is a uniform background.
    - {x: pi, y: pi, radius: 100, circulation: -4}

time: {end: 25}

output:
  snapshots: {every: 1}
