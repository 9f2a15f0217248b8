PYTHON ?= python3
BIN := $(CURDIR)/.venv/bin
READY := .venv/ready
KERNEL := $(wildcard $(addprefix sage_ffembed/arithmetic/kernel/*.,c h pyx pxi))

.PHONY: demo test lint docs notebook bench soak sanitize clean

demo: $(READY)
	$(BIN)/python examples/demo.py

test: $(READY)
	$(BIN)/python -m pytest -q
	PATH="$(BIN):$$PATH" sage -t --force-lib --environment=sage.all__sagemath_schemes \
		sage_ffembed README.rst docs/*.rst

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

docs: $(READY)
	$(BIN)/sphinx-build -q -W --keep-going docs build/html

notebook: $(READY)
	PATH="$(BIN):$$PATH" jupyter execute examples/tour.ipynb

# For example: make bench ARGS=--quick
bench: $(READY)
	$(BIN)/python -m benchmarks $(ARGS)

soak: $(READY)
	$(BIN)/python tests/soak.py $(ARGS)

sanitize: $(READY)
	CFLAGS="-g -fno-wrapv -fsanitize=address,undefined -fno-sanitize-recover=all" \
		$(BIN)/python setup.py -q build --build-base=build/sanitize --build-lib=build/sanitize/lib
	cd build/sanitize/lib && LD_PRELOAD="$$($(CC) -print-file-name=libasan.so)" \
		ASAN_OPTIONS=detect_leaks=0:allocator_may_return_null=1 \
		$(BIN)/python -m pytest -q -s $(CURDIR)/tests/test_kernel.py

clean:
	rm -rf build dist .venv *.egg-info sage_ffembed/arithmetic/kernel/*.so

$(READY): pyproject.toml setup.py $(KERNEL)
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install -q -e ".[passagemath,dev]"
	touch $@
