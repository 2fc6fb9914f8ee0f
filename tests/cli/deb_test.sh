#!/usr/bin/env bash
# usage: deb_test.sh SOURCE BUILD
set -euo pipefail
if ! command -v dpkg-shlibdeps >/dev/null || ! grep -q '^SUNDIALS_DIR:PATH=/usr/lib/' "$2/CMakeCache.txt"; then
  echo "a Debian package needs dpkg-dev, and a build against Debian's libraries"
  exit 77
fi
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
cpack --config "$2/CPackConfig.cmake" -B . -D CPACK_DEBIAN_COMPRESSION_TYPE=none
dpkg-deb --field seepline_*.deb Depends | grep libyaml-cpp
dpkg-deb --extract seepline_*.deb root
root/usr/bin/solve root/usr/share/seepline/inputs/landfill.yaml | grep "135.894 mg/L"
for library in SUNDIALS Eigen Boost CLI11 nlohmann-json fmt; do
  grep -qi copyright "root/usr/share/doc/seepline/third-party/$library.txt"
done
