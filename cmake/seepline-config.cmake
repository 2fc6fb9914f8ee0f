include(CMakeFindDependencyMacro)
# A missing library leaves the package "not found". Whether that is fatal is for the caller's REQUIRED to say.
macro(seepline_find package)
  find_dependency(${package})
endmacro()
include(${CMAKE_CURRENT_LIST_DIR}/dependencies.cmake)
if(TARGET seepline::dependencies)
  include(${CMAKE_CURRENT_LIST_DIR}/seepline-targets.cmake)
endif()
