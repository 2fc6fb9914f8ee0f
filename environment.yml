# All that the build and the tests need, with no root and on any Linux. docs/commands.md gives the commands.
name: seepline
channels:
  - conda-forge
dependencies:
  - gcc >=12
  - gxx >=12
  - cmake >=3.22
  - make
  - sundials >=6.4,<8
  - eigen >=3.4
  - libboost-devel
  - yaml-cpp
  - fmt
  - cli11
  - nlohmann_json
  - muparser
  - libzip
  - pugixml
  # for the Python package
  - python >=3.10
  - pip
  - pybind11 >=2.10
  - scikit-build-core >=0.10
  - numpy
  # for the tests
  - catch2
  - pytest
  - pandas
  - scipy
  - jsonschema
  - pyyaml
