PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

# The tests already keep every core busy, so BLAS gets one thread. The other two settings keep
# glibc from returning z3's memory after each question.
PYTEST := OPENBLAS_NUM_THREADS=1 MALLOC_MMAP_THRESHOLD_=33554432 MALLOC_TRIM_THRESHOLD_=67108864 \
	$(BIN)/pytest -q -n auto --dist worksteal

.PHONY: run test quick lint test-wheel test-oldest

# The chain on a generated instance, and then every statement of the paper with its constants.
run: $(VENV)/.run
	@printf '\n%s\n%s\n%s\n\n' \
	  "First, one test of the paper's reductions. A set cover instance becomes an instance of facility" \
	  "location (unif-fl), then of rent-or-buy (srob), then of network design (vpn). Each is solved by" \
	  "itself, and the paper says that the last three optima are equal."
	$(BIN)/gapcheck generate steiner-triple --param n=9 | $(BIN)/gapcheck verify - --to vpn --certify
	@printf '\n%s\n\n' "Second, every statement of the paper. This takes about half a minute."
	$(BIN)/gapcheck paper
	@echo "To get the gapcheck command, first type: source $(BIN)/activate"
	@echo "To check a reduction of your own, read docs/tutorial.md"

test: $(VENV)/.test
	$(PYTEST)

# For use while working: the tests that are not marked slow.
quick: $(VENV)/.test
	$(PYTEST) -m "not slow"

lint: $(VENV)/.lint
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy

# The wheel must work by itself, away from the checkout.
test-wheel:
	work=$$(mktemp -d) && trap 'rm -rf "$$work"' EXIT \
	&& mkdir "$$work/source" \
	&& cp -r pyproject.toml README.md LICENSE reductions solvers certify "$$work/source" \
	&& $(PYTHON) -m venv "$$work/venv" && cd "$$work" \
	&& venv/bin/pip wheel -q --no-deps ./source && rm -r source \
	&& venv/bin/pip install -q --no-compile gapcheck-*.whl \
	&& test "$$(ls venv/lib/*/site-packages/*/py.typed | grep -cE '/(reductions|solvers|certify)/')" = 3 \
	&& venv/bin/gapcheck paper --html paper.html

# The same tests, on the oldest release of each dependency that pyproject.toml allows.
test-oldest: $(VENV)/.run
	$(BIN)/pip install -q uv
	$(BIN)/uv venv -q --clear --python $(BIN)/python $(VENV)/oldest
	$(BIN)/uv pip install -q --python $(VENV)/oldest --resolution lowest-direct -e '.[test]'
	$(VENV)/oldest/bin/pytest -q -n auto --dist worksteal

$(BIN)/pip:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.run: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install -q -e .
	touch $@

$(VENV)/.%: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install -q --no-compile -e '.[$*]'
	touch $@
