# make            every figure at reduced size, under results/
# make paper      every figure at the papers' sizes
# make frontier   the studies that go beyond the papers, under results/frontier/
# make test       the tests; test-slow, test-slurm, test-install and lint are the rest of CI
# make docs       the generated reference and the schema for editors, under docs/
# make benchmark  speed and memory against the baselines; run it on an idle machine

PYTHON ?= python3
CORES ?= all
BIN := .venv/bin
READY := .venv/ready
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt
SNAKEMAKE := $(BIN)/python -m snakemake --cores $(CORES) --logger herdlab

.PHONY: all paper frontier test test-slow test-slurm test-install lint docs benchmark setup

all: $(READY)
	@$(SNAKEMAKE)
	@echo "Done. Open results/report.html"

paper: $(READY)
	@$(SNAKEMAKE) --config size=full
	@echo "Done. Open results/report.html"

frontier: $(READY)
	$(BIN)/python -m herdlab run config/frontier/*.yaml --out results/frontier --cores $(CORES)

test: $(READY)
	$(BIN)/python -m pytest -n auto --maxprocesses 4 --dist loadfile

test-slow: $(READY)
	$(BIN)/python -m pytest -m slow -n auto --maxprocesses 4

test-slurm: $(READY)
	$(BIN)/python -m pytest -m slurm -n 2 --dist loadfile

test-install: $(READY)
	$(BIN)/python -m pytest -m install -n 2

lint: $(READY)
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/python -m mypy
	$(BIN)/lint-imports
	$(BIN)/snakefmt --check Snakefile rules
	$(BIN)/python -m snakemake --lint

docs: $(READY)
	$(BIN)/python docs/generate

benchmark: $(READY)
	-$(INSTALL) --only-binary heyoka heyoka
	$(BIN)/python benchmarks/run.py

setup: $(READY)

$(READY): pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(not (3, 11) <= sys.version_info < (3, 15) and \
		"the pinned libraries need Python 3.11 to 3.14: make PYTHON=/path/to/python3.11")'
	$(PYTHON) -m venv .venv
	$(INSTALL) --editable '.[cluster,test,lint]'
	@touch $@
