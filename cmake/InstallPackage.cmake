# What `cmake --install` and CPack deliver. solver/app installs the command itself.
option(VORT2D_INSTALL "Install the convolution library and its CMake package"
       ${PROJECT_IS_TOP_LEVEL})
if(NOT VORT2D_INSTALL)
  return()
endif()

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/vort2d)
install(TARGETS vort2d_convolution EXPORT vort2d INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY convolution/include/ TYPE INCLUDE)
install(EXPORT vort2d FILE vort2d-targets.cmake NAMESPACE vort2d:: DESTINATION ${package_dir})
write_basic_package_version_file(vort2d-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/vort2d-config.cmake cmake/FindFFTW3.cmake
              ${PROJECT_BINARY_DIR}/vort2d-config-version.cmake
        DESTINATION ${package_dir})

install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/vort2d)
install(DIRECTORY convolution/examples DESTINATION ${CMAKE_INSTALL_DATADIR}/vort2d
        FILES_MATCHING REGEX "examples/[^/]+\\.(cpp|hpp|txt)$" PATTERN build EXCLUDE)
if(VORT2D_SOLVER)
  install(DIRECTORY config/decks DESTINATION ${CMAKE_INSTALL_DATADIR}/vort2d
          FILES_MATCHING PATTERN *.yaml)
endif()

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The vort2d project" CACHE STRING "Maintainer field of the .deb")
  set(CPACK_PACKAGE_DESCRIPTION
      "A solver for two-dimensional turbulence, and its library of implicitly
dealiased convolutions in one, two and three dimensions.")
  set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  # dpkg-shlibdeps finds what the command needs. Programs that link the static library need these.
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ${VORT2D_SOLVER})
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "libfftw3-dev, libhwy-dev")
  include(CPack)
endif()
