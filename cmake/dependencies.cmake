# The libraries that Seepline links, as one target. The installed package includes this file too, and each of the two
# says through `seepline_find` what a missing library means.
if(TARGET seepline::dependencies)
  return()
endif()
enable_language(C)
foreach(seepline_library Threads fmt yaml-cpp muparser pugixml SUNDIALS)
  seepline_find(${seepline_library})
endforeach()

add_library(seepline::dependencies INTERFACE IMPORTED GLOBAL)
target_link_libraries(seepline::dependencies INTERFACE Threads::Threads fmt::fmt muparser::muparser
                      pugixml::pugixml ${CMAKE_DL_LIBS})
if(TARGET yaml-cpp::yaml-cpp)
  target_link_libraries(seepline::dependencies INTERFACE yaml-cpp::yaml-cpp)
else()
  target_link_libraries(seepline::dependencies INTERFACE yaml-cpp)
endif()
# Static libraries shorten the start of a run. From version 7 they bring SUNDIALS' core with them.
foreach(part cvode ida)
  if(TARGET SUNDIALS::${part}_static)
    target_link_libraries(seepline::dependencies INTERFACE SUNDIALS::${part}_static)
  else()
    target_link_libraries(seepline::dependencies INTERFACE SUNDIALS::${part})
  endif()
endforeach()
