#!/usr/bin/env bash
# usage: install_test.sh SOURCE BUILD
set -euo pipefail
build=$2
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cmake --install "$2" --prefix "$scratch/prefix"
cp -r "$1/examples" "$scratch/project"
cd "$scratch"
prefix/bin/solve new landfill >landfill.yaml
prefix/bin/solve landfill.yaml | grep "135.894 mg/L"
cached() { sed -n "s/^$1:[A-Z]*=//p" "$build/CMakeCache.txt"; }
options=(-DCMAKE_PREFIX_PATH="$scratch/prefix;$(cached CMAKE_PREFIX_PATH)" -DCMAKE_CXX_COMPILER="$(cached CMAKE_CXX_COMPILER)")
cmake -S project -B build "${options[@]}"
cmake --build build --target thicker_liner
build/thicker_liner landfill.yaml | grep "4 m: 135.89"

# With a library missing, an optional Seepline is "not found", and only a required one is fatal.
mkdir optional
cat >optional/CMakeLists.txt <<'TEXT'
cmake_minimum_required(VERSION 3.22)
project(optional LANGUAGES CXX)
find_package(seepline ${how})
message(STATUS "found: ${seepline_FOUND}")
TEXT
configure() { cmake -S optional -B optional/build "${options[@]}" -U 'CMAKE_DISABLE_FIND_PACKAGE_*' "$@" 2>&1; }
configure -Dhow=QUIET | grep "found: 1"
for library in fmt SUNDIALS; do
  configure -Dhow=QUIET -DCMAKE_DISABLE_FIND_PACKAGE_$library=ON | grep "found: 0"
done
if configure -Dhow=REQUIRED -DCMAKE_DISABLE_FIND_PACKAGE_fmt=ON >log; then exit 1; fi
grep fmt log
