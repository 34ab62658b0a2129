# find_package(vort2d) defines vort2d::convolution. It is static, so it brings its dependencies.
include(CMakeFindDependencyMacro)
find_dependency(OpenMP COMPONENTS CXX)
find_dependency(hwy CONFIG)

# Not find_dependency(), which on failure would return before the module path is put back.
list(PREPEND CMAKE_MODULE_PATH ${CMAKE_CURRENT_LIST_DIR})
find_package(FFTW3 MODULE QUIET)
list(POP_FRONT CMAKE_MODULE_PATH)
if(NOT TARGET FFTW3::fftw3)
  set(vort2d_FOUND FALSE)
  set(vort2d_NOT_FOUND_MESSAGE "vort2d needs FFTW3: install it, or set FFTW_ROOT to its prefix")
  return()
endif()

include(${CMAKE_CURRENT_LIST_DIR}/vort2d-targets.cmake)
