PYTHON ?= python3
BIN := .venv/bin
QUICK := -k "not postgresql" -m "not hypothesis"
QUICK_TESTS := tests/language tests/calendars tests/workflow tests/incidents tests/web tests/api \
	tests/test_conventions.py

.PHONY: demo install quick test check node-tools mutants benchmark faults
.PHONY: migration sample messages diagrams pictures pins release

demo: .venv/installed
	$(BIN)/mohlat demo $(if $(PORT),--port $(PORT))

install: .venv/installed

# The rules and the API on SQLite, without the generated cases.
quick: .venv/installed-dev
	$(BIN)/pytest -q -n auto $(QUICK) $(QUICK_TESTS) --deselect tests/api/test_description.py

test: .venv/installed-dev .venv/generator/installed
	$(BIN)/pytest -q -n auto $(TESTS)

check: .venv/installed-dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports

# Some tests need axe-core and an OpenID provider, and are skipped without them. Needs npm.
node-tools: .venv/installed
	npm install --silent --no-save --prefix .venv/node axe-core@4.14.1 oidc-provider@9.16.1

# Lists the small changes to FILES that no test notices.
mutants: .venv/installed-dev
	$(BIN)/pytest -q -s -p tools.mutation $(QUICK) --deselect tests/api/test_description.py \
		$(or $(TESTS),$(QUICK_TESTS)) --mutate $(FILES)

benchmark: .venv/installed-dev
	$(BIN)/pip install -q --disable-pip-version-check -c requirements/dev.txt -e '.[benchmarks]'
	$(BIN)/python -m benchmarks

faults: .venv/installed-dev
	$(BIN)/python -m benchmarks.faults

# After a change to secretariat/storage/tables.py, as in NAME="Add stand-ins".
migration: .venv/installed-dev
	$(BIN)/python -m tools.migration "$(NAME)"
	$(BIN)/ruff format -q migrations

# After a migration, to store a sample of the new format.
sample: .venv/installed-dev
	$(BIN)/python -m tests.releases.keep

# After a change to a text that users read.
messages: .venv/installed-dev
	$(BIN)/python -m tools.messages

# At a release, to record the names, routes and commands that every later one must keep.
release: .venv/installed-dev
	$(BIN)/python -m tests.releases.pin

# After a change to pyproject.toml's dependencies. Needs uv.
pins:
	uv pip compile -q pyproject.toml --universal --python-version 3.11 --no-header --no-annotate -o requirements/run.txt
	uv pip compile -q pyproject.toml --universal --python-version 3.11 --no-header --no-annotate --extra dev -c requirements/run.txt -o requirements/dev.txt
	echo openapi-python-client | uv pip compile -q - --universal --python-version 3.11 --no-header --no-annotate -o requirements/generator.txt

# After a change to a rulebook's paths.
diagrams: .venv/installed
	$(BIN)/python -c "from workflow import *; print(diagrams(read_rulebook(packaged_source())), end='')" > docs/paths.md

# After a change to the look of the pages. Needs Chromium.
pictures: .venv/installed-dev
	$(BIN)/python -m tools.pictures

.venv/installed: pyproject.toml requirements/run.txt
	$(PYTHON) -m venv .venv
	$(BIN)/pip install -q --disable-pip-version-check -r requirements/run.txt -e .
	touch $@

.venv/installed-dev: .venv/installed requirements/dev.txt
	$(BIN)/pip install -q --disable-pip-version-check -r requirements/dev.txt
	touch $@

# The generator of API clients needs an older Typer than Mohlat does, so it lives apart.
.venv/generator/installed: requirements/generator.txt
	$(PYTHON) -m venv .venv/generator
	.venv/generator/bin/pip install -q --disable-pip-version-check -r requirements/generator.txt
	touch $@
