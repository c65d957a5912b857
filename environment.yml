# The environment that ./run builds. ./run then adds Bondfire itself, and import-linter, with pip.
name: bondfire
channels:
  - conda-forge
dependencies:
  - python >=3.12,<3.13
  - pip
  # Finite elements. dolfinx compiles its forms, so it needs a C compiler.
  - fenics-dolfinx >=0.11,<0.12
  - c-compiler
  - mpich >=4,<6
  - mpi4py >=4,<5
  - petsc4py >=3.23,<4
  - python-gmsh >=4.13,<5
  - scikit-fem >=11,<13
  - meshio >=5.3.5,<6
  - numpy >=2,<3
  - scipy >=1.13,<2
  - shapely >=2.0.4,<3
  # Input, command line and reports
  - pydantic >=2.9,<3
  - python-calamine >=0.3,<1
  - typer >=0.20,<1
  - rich >=13.9,<16
  - matplotlib-base >=3.9,<4
  - jinja2 >=3.1,<4
  - typst-py >=0.14,<1
  - xlsxwriter >=3.2,<4
  - python-docx >=1.1,<2
  - pillow >=10.3,<14
  - babel >=2.14,<3
  # Workbench. NiceGUI comes with pip: conda-forge's build states no version, so pip would replace it.
  - tomlkit >=0.13.2,<1
  # Cache and workers
  - platformdirs >=4,<5
  - filelock >=3.16,<5
  - threadpoolctl >=3.5,<4
  - psutil >=6,<8
