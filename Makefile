PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test lint benchmark docs

run: .venv/run-ready
	$(BIN)/python -m fishstats

test: .venv/dev-ready
	$(BIN)/python -m pytest -n 2 --dist worksteal

lint: .venv/dev-ready
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

benchmark: .venv/dev-ready
	$(BIN)/python -m benchmarks $(ONLY)

# Rewrites the two pages of docs/ that are generated from the code and the data.
docs: .venv/dev-ready
	$(BIN)/python -m tests.generated_docs

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/run-ready: requirements.txt pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet -e .
	touch $@

.venv/dev-ready: requirements.txt pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet -e ".[dev]"
	touch $@ .venv/run-ready
