PYTHON ?= python3
BIN = .venv/bin
export PIP_DISABLE_PIP_VERSION_CHECK = 1

.PHONY: run test lint quick hooks

run: .venv/run.stamp
	$(BIN)/msched app $(ARGS)

test: .venv/dev.stamp
	$(BIN)/pytest -n 2 --dist loadfile $(ARGS)

quick: lint
	$(BIN)/pytest -q -n 2 --dist loadfile --ignore tests/browser --ignore tests/ui -m "not slow" $(ARGS)

hooks: .venv/dev.stamp
	$(BIN)/pre-commit install

lint: .venv/dev.stamp
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

.venv/run.stamp: requirements.txt pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet -r requirements.txt -e .
	touch $@

.venv/dev.stamp: .venv/run.stamp requirements-dev.txt
	$(BIN)/pip install --quiet --no-compile -r requirements-dev.txt
	touch $@
