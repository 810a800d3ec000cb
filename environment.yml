# conda env create -f environment.yml && conda activate herdlab && pip install --no-deps -e .
name: herdlab
channels:
  - conda-forge
  - bioconda
  - nodefaults
dependencies:
  - python>=3.11
  - pip
  - filelock>=3.16
  - jinja2>=3.1
  - matplotlib>=3.10
  - netcdf4>=1.7
  - numba>=0.68
  - numpy>=2.2
  - pillow>=10
  - pydantic>=2.10
  - ruamel.yaml>=0.19
  - scipy>=1.15
  - snakemake>=9.27,<9.28
  - xarray>=2025.1
  - snakemake-executor-plugin-cluster-generic>=1.0.9
  - snakemake-executor-plugin-slurm>=2.8
  - hypothesis>=6.100
  - jsonschema>=4
  - nashpy>=0.0.41
  - psutil>=6
  - pytest>=8
  - pytest-xdist>=3.6
