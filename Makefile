PYTHON ?= python3
VENV ?= .venv
BIN := $(abspath $(VENV))/bin
READY := $(VENV)/.ready

export PATH := $(BIN):$(PATH)
export MLFLOW_DISABLE_TELEMETRY := true
export DVC_NO_ANALYTICS := true

.PHONY: figure setup test lint pipeline ui peers bench lock stages reference

figure: $(READY)
	"$(BIN)/python" -m repro experiment=fig2_7

setup: $(READY)

$(READY): pyproject.toml requirements.lock
	$(PYTHON) -m venv $(VENV)
	"$(BIN)/python" -m pip install --quiet uv
	"$(BIN)/uv" pip install --quiet --python "$(BIN)/python" --compile-bytecode -r requirements.lock -e .
	touch $@

test: $(READY)
	"$(BIN)/python" -m pytest -n auto --dist worksteal

lint: $(READY)
	"$(BIN)/ruff" check .
	"$(BIN)/ruff" format --check .
	"$(BIN)/mypy"
	"$(BIN)/lint-imports"

pipeline: $(READY)
	"$(BIN)/dvc" repro

ui: $(READY)
	"$(BIN)/mlflow" ui

# Peers that need R or an older Python. Each has an environment, as their versions of R conflict.
CONDA ?= $(shell command -v micromamba || command -v mamba || command -v conda || true)
PEERS := $(patsubst benchmarks/environments/%.yml,$(VENV)/peers/%.ready,$(wildcard benchmarks/environments/*.yml))

# condat-tv has no wheel, so it stays out of requirements.lock: it needs a C compiler.
peers: $(PEERS) | $(READY)
	"$(BIN)/uv" pip install --quiet --python "$(BIN)/python" condat-tv==0.0.5

$(VENV)/peers/%.ready: benchmarks/environments/%.yml | $(READY)
	@test -n "$(CONDA)" || { echo "These peers come from conda-forge: install micromamba, mamba or conda." >&2; exit 1; }
	rm -rf "$(VENV)/peers/$*"
	"$(CONDA)" env create --quiet --yes --prefix "$(abspath $(VENV))/peers/$*" --file $<
	touch $@

# These two variables hold OpenBLAS to an old kernel where they are set.
bench: $(READY) peers
	env -u OPENBLAS_CORETYPE -u OPENBLAS_L2_SIZE "$(BIN)/python" -m benchmarks

lock:
	"$(BIN)/uv" pip compile --quiet --universal --python-version 3.11 --extra dev --extra bench --extra cluster \
		--no-annotate --no-header pyproject.toml -o requirements.lock

stages: $(READY)
	"$(BIN)/python" -m repro.harness.pipeline

reference: $(READY)
	"$(BIN)/python" docs/reference.py
