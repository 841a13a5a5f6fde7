PYTHON ?= python3
BIN := .venv/bin

DATA ?= ../shared/data
ALPHABETS ?= devanagari arabic-indic latin persian devanagari-characters
MODELS ?= models
METHODS ?=
# `make models RESUME=` trains everything again, as is needed after a change to the code.
RESUME ?= --resume

collections.devanagari := $(addprefix collections/,cmaterdb dhcd dongre nhcd)
collections.devanagari-characters := $(collections.devanagari)
collections.arabic-indic := collections/adbase collections/angka
collections.latin := $(addprefix more/,mnist pendigits digilets swiss)
collections.persian := more/hoda
# One Latin collection is enough to refuse, and more would crowd out the other scripts.
collections := $(collections.devanagari) $(collections.arabic-indic) more/mnist more/hoda

# In a rule for one alphabet: its own collections, and the rest, which its CNN learns to refuse.
own = $(collections.$*:%=$(DATA)/%.zip) --alphabet $*
outsiders = $(patsubst %,--outsiders $(DATA)/%.zip,$(filter-out $(collections.$*),$(collections)))

.NOTPARALLEL:
.PHONY: run test quick lint bench models weights experiments lines

run: .venv/app
	$(BIN)/devcore app

test: .venv/dev
	$(BIN)/python -m pytest --numprocesses 2 --dist loadfile

quick: .venv/dev
	$(BIN)/python -m pytest --numprocesses 2 --dist loadfile -m "not slow"

lint: .venv/dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

bench: .venv/dev .venv/bench
	for part in core batch alphabet files sheets browser joining room; do $(BIN)/python -m benchmarks.$$part || exit; done

models: weights experiments $(if $(filter file,$(origin ALPHABETS)),lines)
weights: $(ALPHABETS:%=weights-%)
experiments: $(ALPHABETS:%=experiments-%)

weights-%: .venv/train
	$(BIN)/python -m devcore train $(own) $(outsiders) $(METHODS:%=--method %) --out $(MODELS) $(RESUME)
	$(BIN)/python -m devcore evaluate $(own) $(METHODS:%=--method %) --models $(MODELS) --save

experiments-%: .venv/app
	$(BIN)/python -m devcore experiments $(own) --models $(MODELS) $(RESUME)

# The network that reads a sheet's lines serves every alphabet. It goes on from the weights in
# START; `make lines START= STEPS=25000` trains it from nothing.
START ?= models/lines
lines: .venv/train
	$(BIN)/python -m devcore.networks.line_training $(DATA) $(START:%=--start %) $(STEPS:%=--steps %)

.venv/app: pyproject.toml requirements.txt
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable .
	touch $@

.venv/dev .venv/bench .venv/train: .venv/app
	$(BIN)/pip install --quiet --editable ".[$(@F)]"
	touch $@
