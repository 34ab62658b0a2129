# The initial states, forcings and diagnostics.
