PYTHON ?= python3
DATA ?= ../shared/data/collections
BIN := .venv/bin
ALPHABETS := devanagari arabic-indic devanagari-characters

.PHONY: run test lint bench models experiments

run: .venv/app
	$(BIN)/devcore app

test: .venv/dev
	$(BIN)/python -m pytest --numprocesses 2 --dist loadfile

lint: .venv/dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

bench: .venv/dev .venv/bench
	for part in core batch sheets browser room; do $(BIN)/python -m benchmarks.$$part || exit; done

models: .venv/train
	for alphabet in $(ALPHABETS); do \
	  $(BIN)/devcore train $(DATA)/*.zip --alphabet $$alphabet --out models && \
	  $(BIN)/devcore evaluate $(DATA)/*.zip --alphabet $$alphabet --models models --save || exit; \
	done
	$(MAKE) experiments

experiments: .venv/app
	for alphabet in $(ALPHABETS); do \
	  $(BIN)/devcore experiments $(DATA)/*.zip --alphabet $$alphabet --models models || exit; \
	done

.venv/app: pyproject.toml requirements.txt
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable .
	touch $@

.venv/dev .venv/bench .venv/train: .venv/app
	$(BIN)/pip install --quiet --editable ".[$(@F)]"
	touch $@
