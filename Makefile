PYTHON ?= python3
BIN = .venv/bin
export PIP_DISABLE_PIP_VERSION_CHECK = 1
# Modules are compiled when first imported, and every later process needs that bytecode.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run warm test lint quick hooks

run: warm
	$(BIN)/msched app $(ARGS)

# It knows by itself what is compiled and which source has changed, so it needs no stamp.
warm: .venv/run.stamp
	$(BIN)/msched warm

test: .venv/dev.stamp warm
	$(BIN)/pytest -n 2 --dist worksteal $(ARGS)

quick: lint warm
	$(BIN)/pytest -q -n 2 --dist worksteal --ignore tests/browser --ignore tests/ui -m "not slow" $(ARGS)

hooks: .venv/dev.stamp
	$(BIN)/pre-commit install

lint: .venv/dev.stamp
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

.venv/run.stamp: requirements.txt pyproject.toml
	@echo "Installing msched and what it needs into .venv. This takes a minute or two, once."
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --no-compile -r requirements.txt -e .
	touch $@

.venv/dev.stamp: .venv/run.stamp requirements-dev.txt
	@echo "Installing the tools for tests and lint into .venv."
	$(BIN)/pip install --no-compile -r requirements-dev.txt
	touch $@
