PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test test-long test-pico lint bench docs

demo: .venv/run
	$(BIN)/sunward sim

test: .venv/dev
	$(BIN)/pytest -n auto -m "not long and not pico"

test-long: .venv/dev
	$(BIN)/pytest -n auto -m long

test-pico: .venv/dev
	$(BIN)/pytest -n auto -m pico

lint: .venv/dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/dev
	$(BIN)/python -m benchmarks.year

docs: .venv/run
	$(BIN)/python -m sunward_tools.reference > docs/settings.md

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/run: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet --disable-pip-version-check -e .
	touch $@

.venv/dev: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet --disable-pip-version-check -e ".[dev]"
	touch $@ .venv/run
