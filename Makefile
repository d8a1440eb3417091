PYTHON ?= python3
BIN := .venv/bin
PYTEST := $(BIN)/pytest -n 2 --dist loadfile --no-loadscope-reorder -q

.PHONY: demo test test-slow test-all test-every-change lint docs site constraints

demo: .venv/installed
	$(BIN)/flexramp demo

# Every stage, in a few minutes. The slow tests add the demo day, public data, browsers, kills and the cluster.
test: .venv/installed
	$(PYTEST) -m "not slow"

test-slow: .venv/installed
	$(PYTEST) -m slow

test-all: test test-slow

# Rebuilds after each setting and each input table in turn, where test-slow does so once for each kind of change,
# and feeds the schedules a new file every hour of two days.
test-every-change: .venv/installed
	FLEXRAMP_EVERY_CHANGE=1 $(BIN)/pytest -n 2 -q -m slow tests/assets/test_staleness.py tests/orchestration/test_unattended.py

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/sqlfluff lint dbt_project/models dbt_project/tests --processes 2

# The pages that are generated from the schemas, the settings and the tests' marks.
docs: .venv/installed
	$(BIN)/python -m docs.generate

site: .venv/installed
	$(BIN)/mkdocs build

constraints: .venv/installed
	$(BIN)/uv pip compile pyproject.toml --extra dev --python-version 3.11 --universal \
		--no-header --no-annotate --quiet --output-file constraints.txt

.venv/installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt --editable ".[dev]"
	$(BIN)/python -m compileall -q assets flexramp orchestration portal solvers
	touch $@
