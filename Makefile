PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.ready
FOLDERS := config daemon drivers simulators
CONSOLE := daemon/service/console
INSTALLATION := tests/end_to_end/test_installation.py
BENCHMARKS := metrology polling replay scaling listing lanes truthfulness

.PHONY: demo test installation check format bench soak trials mutations screenshots view

demo: $(READY)
	@$(BIN)/sootline demo

# Three workers keep two cores busy, since the tests over real ports mostly wait.
test: $(READY)
	$(BIN)/pytest -q -n 3 --dist worksteal --ignore $(INSTALLATION)

# Builds a wheel, and installs it and a git URL into fresh environments.
installation: $(READY)
	CI=true $(BIN)/pytest -q -n 2 $(INSTALLATION)

# Deno reads the console's JavaScript, and never runs it. Its `check` finds undefined names and wrong imports.
check: export DENO_NO_UPDATE_CHECK = 1
check: $(READY) view
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/mypy --platform win32 --cache-dir .mypy_cache/win32
	PYTHONPATH=build/view $(BIN)/lint-imports
	$(BIN)/deno lint $(CONSOLE)
	$(BIN)/deno check --quiet $(CONSOLE)

format: $(READY)
	$(BIN)/ruff check --select I --fix -q .
	$(BIN)/ruff format -q .

# The peers are installed for this alone. Every benchmark runs, even after one has failed.
bench: $(READY)
	$(BIN)/pip install -q --disable-pip-version-check -c constraints.txt -e ".[bench]"
	$(BIN)/python -m compileall -q $(FOLDERS)
	@status=0; for name in $(BENCHMARKS); do echo; echo "== $$name"; $(BIN)/python tests/benchmarks/$$name.py || status=1; done; exit $$status

soak: $(READY)
	$(BIN)/python tests/benchmarks/soak.py

trials: $(READY)
	$(BIN)/python tests/trials/run.py

mutations: $(READY)
	$(BIN)/python tests/mutations/run.py

screenshots: $(READY)
	$(BIN)/python tests/screenshots.py

# mypy and import-linter cannot follow the package-dir mapping, so they read this view of it.
view:
	@mkdir -p build/view/sootline
	@touch build/view/sootline/__init__.py
	@for folder in $(FOLDERS); do ln -sfn ../../../$$folder build/view/sootline/$$folder; done

$(READY): pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/pip install -q --disable-pip-version-check -c constraints.txt -e ".[test]"
	$(BIN)/python -m compileall -q $(FOLDERS)
	@touch $@
