PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test check benchmark faults install pins diagrams

demo: .venv/installed
	$(BIN)/mohlat demo $(if $(PORT),--port $(PORT))

install: .venv/installed

test: .venv/installed-dev
	$(BIN)/pytest -q -n auto $(TESTS)

check: .venv/installed-dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports

benchmark: .venv/installed-dev
	$(BIN)/pip install -q --disable-pip-version-check -c requirements/dev.txt -e '.[benchmarks]'
	$(BIN)/python -m benchmarks

faults: .venv/installed-dev
	$(BIN)/python -m benchmarks.faults

# After a change to pyproject.toml's dependencies. Needs uv.
pins:
	uv pip compile -q pyproject.toml --universal --python-version 3.11 --no-header --no-annotate -o requirements/run.txt
	uv pip compile -q pyproject.toml --universal --python-version 3.11 --no-header --no-annotate --extra dev -c requirements/run.txt -o requirements/dev.txt

# After a change to a rulebook's paths.
diagrams: .venv/installed
	$(BIN)/python -c "from workflow import *; print(diagrams(read_rulebook(packaged_source())), end='')" > docs/paths.md

.venv/installed: pyproject.toml requirements/run.txt
	$(PYTHON) -m venv .venv
	$(BIN)/pip install -q --disable-pip-version-check -r requirements/run.txt -e .
	touch $@

.venv/installed-dev: .venv/installed requirements/dev.txt
	$(BIN)/pip install -q --disable-pip-version-check -r requirements/dev.txt
	touch $@
