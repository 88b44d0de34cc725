# conda env create -f envs/environment.yaml && conda activate erpt && pip install --no-deps .
name: erpt
channels: [conda-forge, nodefaults]
dependencies:
  - python>=3.11
  - babel>=2.15
  - jinja2>=3.1
  - markupsafe>=2.1
  - matplotlib>=3.9
  - numba>=0.68,<0.69
  - numpy>=2.4.5
  - openpyxl>=3.1.5
  - pandas>=3.0
  - pillow>=10
  - platformdirs>=4.1
  - pyarrow>=20
  - pycountry>=24.6.1
  - pydantic>=2.11
  - pyyaml>=6.0.3
  - reportlab>=4.2
  - requests>=2.32
  - rich>=13.7
  - scipy>=1.15
  - statsmodels>=0.14.5
  - urllib3>=2.2
  - xlrd>=2.0.1
  - pip
  - pip:
      - arviz-stats>=0.8
      - font-source-sans-pro>=0.0.1
      - fredapi>=0.5.2
      - sdmx1>=2.25
      - snakemake>=9.27,<10
      - snakemake-executor-plugin-slurm>=2.8
