JOBS ?= $(shell nproc)
CTEST = ctest --output-on-failure --parallel $(JOBS)

.PHONY: build test lint format sanitize clean

build: build/build.ninja
	cmake --build build --parallel $(JOBS)

build/build.ninja:
	cmake --preset release

test:
	scripts/setup build test
	$(MAKE) build
	$(CTEST) --test-dir build

lint: build/build.ninja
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
