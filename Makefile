JOBS ?= $(shell nproc)
CTEST = ctest --output-on-failure --parallel $(JOBS)

# Lets a build of a copy of this tree, as in `make packages`, reuse the compiler's output.
export CCACHE_BASEDIR = $(CURDIR)

.PHONY: build python test packages lint format sanitize clean

build: build/build.ninja
	cmake --build build --parallel $(JOBS)

build/build.ninja:
	cmake --preset release

# The Python package, in build/python.
python: build/build.ninja
	scripts/setup test
	cmake -B build -DALLDIFF_PYTHON=ON -DPython_EXECUTABLE=$(CURDIR)/.venv/bin/python
	cmake --build build --parallel $(JOBS) --target python_package
	cmake --install build --component python --prefix build/python >/dev/null

test:
	scripts/setup build test
	$(MAKE) build
	$(CTEST) --test-dir build
	$(MAKE) python
	.venv/bin/pytest --quiet

packages: build
	scripts/setup test packages
	tests/packages/run

lint: python
	scripts/setup lint
	.venv/bin/python scripts/lint.py

format:
	git ls-files -co --exclude-standard '*.cpp' '*.hpp' '*.c' '*.h' | xargs clang-format -i

sanitize:
	cmake --preset asan
	cmake --build build/asan --parallel $(JOBS)
	$(CTEST) --test-dir build/asan

clean:
	rm -rf build
