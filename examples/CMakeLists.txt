# Builds on its own too, against an installed Seepline: cmake -S examples -B build-examples
cmake_minimum_required(VERSION 3.22)
project(seepline_examples LANGUAGES C CXX)
if(NOT TARGET seepline::seepline)
  find_package(seepline REQUIRED)
endif()

foreach(example haldane thicker_liner)
  add_executable(${example} ${example}.cpp)
  target_link_libraries(${example} PRIVATE seepline::seepline)
endforeach()
