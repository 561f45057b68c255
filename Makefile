PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin
PEERS := .cache/peers
# Folders of real scripts for `make bench`; the conformance corpus is kept outside this repository.
CORPUS ?= $(wildcard ../shared/conformance/corpus/s2 ../shared/conformance/corpus/whcl)

.PHONY: demo test lint generate bench

demo: $(VENV)/.installed
	$(BIN)/fourfold check --exit-zero examples

test: $(VENV)/.installed
	$(BIN)/pytest -q

lint: $(VENV)/.installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

generate: $(VENV)/.installed
	$(BIN)/python -m fourfold.cli.generate

bench: $(VENV)/.installed $(PEERS)/.installed
	$(BIN)/python -m compileall -q dialects server
	$(BIN)/python -m benchmarks.compare $(PEERS)/bin
	$(if $(CORPUS),$(BIN)/python -m benchmarks.throughput $(CORPUS))

# tclint pins an older pygls, so the peers live apart.
$(PEERS)/.installed: benchmarks/requirements.txt
	$(PYTHON) -m venv $(PEERS)
	$(PEERS)/bin/pip install --quiet --requirement $<
	touch $@

$(VENV)/.installed: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet --editable '.[dev]'
	touch $@

-include editors/editors.mk
