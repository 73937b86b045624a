PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.ready
FOLDERS := config daemon drivers simulators

.PHONY: demo test check format view

demo: $(READY)
	@$(BIN)/sootline demo

test: $(READY)
	$(BIN)/pytest -q -n 2 --dist worksteal

check: $(READY) view
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	PYTHONPATH=build/view $(BIN)/lint-imports

format: $(READY)
	$(BIN)/ruff check --select I --fix -q .
	$(BIN)/ruff format -q .

# mypy and import-linter cannot follow the package-dir mapping, so they read this view of it.
view:
	@mkdir -p build/view/sootline
	@touch build/view/sootline/__init__.py
	@for folder in $(FOLDERS); do ln -sfn ../../../$$folder build/view/sootline/$$folder; done

$(READY): pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/pip install -q --disable-pip-version-check -c constraints.txt -e ".[test]"
	@touch $@
