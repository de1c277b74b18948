# From a checkout: conda env create -f environment/environment.yml
name: muskox
channels:
  - conda-forge
  - nodefaults
dependencies:
  - openjdk=25
  - maven
  - python>=3.11
  - jupyterlab
  - pip
  - pip:
      - ..
