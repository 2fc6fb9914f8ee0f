# Run by CPack: adds to the Debian package the notices of the libraries whose code is compiled into it.
set(folder ${CPACK_TEMPORARY_DIRECTORY}${CPACK_PACKAGING_INSTALL_PREFIX}/share/doc/seepline/third-party)
set(libraries SUNDIALS Eigen Boost CLI11 nlohmann-json fmt yaml-cpp muParser)
set(packages libsundials-dev libeigen3-dev libboost[0-9]*-dev libcli11-dev nlohmann-json3-dev libfmt-dev
             libyaml-cpp-dev libmuparser-dev)
foreach(library package IN ZIP_LISTS libraries packages)
  file(GLOB notices /usr/share/doc/${package}/copyright)
  if(NOT notices)
    message(FATAL_ERROR "The package must carry the notice of ${library}, and Debian's ${package} is not installed")
  endif()
  list(GET notices -1 notice)
  configure_file(${notice} ${folder}/${library}.txt COPYONLY NO_SOURCE_PERMISSIONS)
endforeach()
