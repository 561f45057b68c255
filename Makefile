PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin
# Uncached bytecode would be compiled again by each worker and by each process that a test starts.
PYTEST := PYTHONDONTWRITEBYTECODE= $(BIN)/pytest -q --numprocesses auto --dist worksteal
WINDOWS_TESTS ?= tests/workspace tests/hosts tests/cli tests/lsp --deselect tests/lsp/test_everywhere.py
PEERS := .cache/peers
# Real scripts for `make bench`, as files or folders. The conformance corpus is kept outside this repository.
CORPUS ?= examples $(wildcard ../shared/conformance/corpus ../shared/conformance/programs)

.PHONY: demo test test-properties test-deep test-windows lint generate bench wheel-compiled

demo: $(VENV)/.installed
	$(BIN)/fourfold check --exit-zero examples

test: $(VENV)/.installed
	$(PYTEST)

# The properties of edits with five times the examples, the same ones on each run.
test-properties: $(VENV)/.installed
	$(PYTEST) --hypothesis-profile thorough tests/*/test_incremental*.py tests/cwal/test_subtree_reuse.py

# The properties with fifty times the examples, new ones on each run, and all that `make test` only samples.
test-deep: $(VENV)/.installed
	$(PYTEST) --hypothesis-profile deep

# What touches files, processes and streams, on Python for Windows under Wine.
test-windows: $(VENV)/.installed
	.ci/windows -m pytest -q --numprocesses 2 --dist worksteal -rs $(WINDOWS_TESTS)

lint: $(VENV)/.installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/lint-imports .ci/cycles.toml

generate: $(VENV)/.installed
	$(BIN)/python -m fourfold.cli.generate

# An optional wheel in dist/, whose s2 and whcl analysis is compiled. It needs a C compiler.
wheel-compiled: $(VENV)/.installed
	rm -f dist/fourfold-*.whl
	$(BIN)/pip wheel --quiet --no-deps --wheel-dir dist .
	$(BIN)/python .ci/compile_wheel.py dist/fourfold-*-any.whl

bench: $(VENV)/.installed $(PEERS)/.installed
	$(BIN)/python -m compileall -q dialects server
	$(BIN)/python -m benchmarks.compare $(PEERS)/bin $(CORPUS) $(if $(ONLY),--only $(ONLY))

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
