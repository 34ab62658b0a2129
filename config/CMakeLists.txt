add_library(vort2d_config INTERFACE)
