PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
SOURCES := pyproject.toml setup.py $(shell find ext -type f)

.PHONY: demo test lint format prerequisites

demo: $(VENV)/.installed
	$(BIN)/holdem match adaptive regular --hands 3000 --matches 2

test: $(VENV)/.installed-dev
	$(BIN)/python -m pytest

lint:
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	PATH="$(BIN):$$PATH" cython-lint $(shell find ext -name '*.pyx' -o -name '*.pxi')
	$(BIN)/python -m mypy

format:
	$(BIN)/ruff format .
	$(BIN)/ruff check --fix .

prerequisites:
	@command -v $(PYTHON) >/dev/null || { echo "$(PYTHON) is missing: install Python 3.11 or later." >&2; exit 1; }
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=python3.11")'
	@command -v $(firstword $(CC)) >/dev/null || { echo "A C compiler is missing ($(CC) was not found): install GCC or Clang, for example with 'apt install build-essential' or 'xcode-select --install'." >&2; exit 1; }
	@$(PYTHON) -c 'import os, sys, sysconfig; sys.exit(not os.path.exists(sysconfig.get_path("include") + "/Python.h") and "The Python headers are missing: install them, for example with apt install python3-dev.")'

$(BIN)/python: | prerequisites
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: $(SOURCES) | $(BIN)/python
	@echo "Installing the libraries and compiling the extension (a minute or two) ..."
	$(BIN)/python -m pip install --quiet --editable .
	@touch $@

$(VENV)/.installed-dev: $(SOURCES) | $(BIN)/python
	@echo "Installing the test libraries and compiling the extension (a few minutes) ..."
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	@touch $@ $(VENV)/.installed
