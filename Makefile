# Every target sets up .venv first. Needs Python 3.11 or later, and nothing else.
PYTHON ?= python3
CORES ?= all
DATA ?= demo
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check -c envs/pins.txt
ONE_THREAD := OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1
PYTEST := $(ONE_THREAD) $(BIN)/pytest
PARALLEL := --numprocesses auto --maxprocesses 4 --dist loadfile --no-loadscope-reorder
OLDEST ?= .venv/oldest
# Between them, these call every dependency.
QUICK_TESTS := tests/test_areas.py tests/core/test_jit.py tests/core/test_summaries.py \
	tests/series/test_filters.py tests/sources/files/test_dates.py tests/sources/files/test_layouts.py \
	tests/sources/files/test_recorded.py tests/sources/live/test_replies.py \
	tests/sources/live/test_secret.py tests/sources/live/test_routes.py tests/report/test_drawing.py

.PHONY: demo test lint calibrate bench test-slurm test-wheel test-oldest docs setup

demo: setup
	$(BIN)/snakemake --cores $(CORES) --config data=demo results=results/demo
	@echo "Report on simulated data: $(CURDIR)/results/demo/report.html"

test: lint
	$(PYTEST) $(PARALLEL)

lint: .venv/with-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/snakefmt --check Snakefile rules
	$(BIN)/mypy

calibrate: .venv/with-dev
	$(PYTEST) $(PARALLEL) -m full_calibration

bench: .venv/with-bench
	$(BIN)/python -m benchmarks.run --data "$(DATA)" --output results/benchmarks.csv

# Needs root and the packages named in tests/slurm/with-slurm.sh.
test-slurm: .venv/with-dev
	$(PYTEST) -m slurm

# Installs a built wheel into a new environment, so it needs the package index.
test-wheel: .venv/with-dev
	$(PYTEST) -m wheel

# Installs each dependency at its lower bound into a new environment, and runs a quick subset.
test-oldest:
	$(PYTHON) -m venv --clear $(OLDEST)
	$(OLDEST)/bin/python envs/oldest.py > $(OLDEST)/oldest.txt
	$(OLDEST)/bin/python -m pip install --quiet --disable-pip-version-check -c $(OLDEST)/oldest.txt . pytest
	$(ONE_THREAD) PYTHONPATH=src $(OLDEST)/bin/pytest $(QUICK_TESTS)

# The pages that are generated from the code.
docs: .venv/with-dev
	$(BIN)/python -m tests.docs.generate

setup: .venv/installed

.venv/installed: pyproject.toml envs/pins.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "erpt needs Python 3.11 or later: try make PYTHON=python3.12")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(INSTALL) -e .
	touch $@

.venv/with-dev: .venv/installed
	$(INSTALL) -e '.[dev,x13]'
	touch $@

.venv/with-bench: .venv/installed
	$(INSTALL) -e '.[bench]'
	touch $@
