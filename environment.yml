# conda env create -f environment.yml && conda activate herdlab && pip install --no-deps -e .
name: herdlab
channels:
  - conda-forge
  - bioconda
  - nodefaults
dependencies:
  - python>=3.11
  - pip
  - contourpy>=1.2
  - filelock>=3.30
  - jinja2>=3.1
  - matplotlib>=3.10
  - netcdf4>=1.7
  - numba>=0.68
  - numpy>=2.2
  - openpyxl>=3.1
  - pandas>=2.2
  - pillow>=10
  - pydantic>=2.10
  - python-calamine>=0.6
  - ruamel.yaml>=0.19
  - scipy>=1.15
  - snakemake>=9.13.7,<10
  - xarray>=2025.1
  - snakemake-executor-plugin-cluster-generic>=1.0.9
  - snakemake-executor-plugin-slurm>=2.8
  - pip:
      - latex2mathml>=3.78
