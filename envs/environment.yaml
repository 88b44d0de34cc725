# conda env create -f envs/environment.yaml && conda activate erpt && pip install --no-deps .
name: erpt
channels: [conda-forge, bioconda, nodefaults]
dependencies:
  - python>=3.11
  - jinja2>=3.1
  - markupsafe>=2.1
  - matplotlib>=3.9
  - numba>=0.68
  - numpy>=2.4.5
  - openpyxl>=3.1
  - pandas>=3.0
  - pillow>=10
  - platformdirs>=4
  - pyarrow>=20
  - pydantic>=2.11
  - pyyaml>=6
  - requests>=2.32
  - scipy>=1.15
  - snakemake>=9.27,<10
  - snakemake-executor-plugin-slurm>=2.8
  - statsmodels>=0.14.5
  - xlrd>=2
  - pip
  - pip:
      - arviz-stats>=0.8
      - font-source-sans-pro>=0.0.1
      - fredapi>=0.5.2
      - sdmx1>=2.25
