ifeq ($(OS),Windows_NT)
PYTHON ?= python
BIN := .venv/Scripts
else
PYTHON ?= python3
BIN := .venv/bin
endif

.PHONY: demo test lint generated

demo: .venv/.for-use
	$(BIN)/fieldkit run sample_data

test: .venv/.for-development
	$(BIN)/python -m pytest -n auto --dist worksteal -q

lint: .venv/.for-development
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# Rewrites the files that come from the declarations; a test fails while one is stale.
generated: .venv/.for-development
	$(BIN)/python -m tools.generate

.venv/pyvenv.cfg:
	$(PYTHON) -m venv .venv

.venv/.for-use: pyproject.toml | .venv/pyvenv.cfg
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -e .
	echo ready > $@

.venv/.for-development: pyproject.toml | .venv/pyvenv.cfg
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -e ".[dev]"
	echo ready > $@
