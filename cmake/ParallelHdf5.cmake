# Defines vort2d_hdf5, and sets VORT2D_HAS_MPI when MPI and a parallel HDF5 are both there.
set(MPI_CXX_SKIP_MPICXX ON)
set(HDF5_PREFER_PARALLEL OFF)
if(VORT2D_MPI)
  find_package(MPI QUIET COMPONENTS C CXX)
  if(MPI_FOUND)
    set(HDF5_PREFER_PARALLEL ON)
  endif()
endif()

# FindHDF5 caches its choice, which would outlive a change of VORT2D_MPI.
if(DEFINED VORT2D_PREFERRED_PARALLEL AND NOT VORT2D_PREFERRED_PARALLEL STREQUAL HDF5_PREFER_PARALLEL)
  get_cmake_property(cached CACHE_VARIABLES)
  list(FILTER cached INCLUDE REGEX "^HDF5_(C_|hdf5|IS_PARALLEL)")
  foreach(variable IN LISTS cached)
    unset(${variable} CACHE)
  endforeach()
endif()
set(VORT2D_PREFERRED_PARALLEL ${HDF5_PREFER_PARALLEL} CACHE INTERNAL "")

find_package(HDF5 1.10.3 REQUIRED COMPONENTS C HL)
add_library(vort2d_hdf5 INTERFACE)
target_include_directories(vort2d_hdf5 SYSTEM INTERFACE ${HDF5_INCLUDE_DIRS})
target_link_libraries(vort2d_hdf5 INTERFACE ${HDF5_HL_LIBRARIES} ${HDF5_LIBRARIES})

set(VORT2D_HAS_MPI OFF)
if(HDF5_IS_PARALLEL)
  # A parallel HDF5 includes mpi.h, even for a program that runs alone.
  find_package(MPI REQUIRED COMPONENTS C CXX)
  target_link_libraries(vort2d_hdf5 INTERFACE MPI::MPI_CXX)
  set(VORT2D_HAS_MPI ${HDF5_PREFER_PARALLEL})
endif()
message(STATUS "vort2d: MPI support is ${VORT2D_HAS_MPI}")
