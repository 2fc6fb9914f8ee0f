#!/usr/bin/env bash
# In the environment of environment.yml: builds a wheel, installs it apart, and runs the package's tests on that.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
CMAKE_BUILD_PARALLEL_LEVEL=$(nproc) python -m pip wheel --quiet --no-build-isolation --no-deps --no-index "${1:-$root}"
python -m venv --system-site-packages --without-pip venv
venv/bin/python -m pip install --quiet --no-deps --no-index seepline-*.whl
venv/bin/solve --version
PATH=$scratch/venv/bin:$PATH venv/bin/python -B -m pytest -q -p no:cacheprovider "$root/python/tests"
