# make          builds build/scree, and installs nothing
# make run      opens the workstation
# make test     runs the unit and end-to-end tests
# make test-arm checks under qemu that aarch64 gives the same bits
# make bench    measures scree beside its peers; ONLY=name picks one benchmark
# make fuzz     fuzzes the profile loader and each reader for FUZZ_SECONDS; ONLY=name picks one
# make install  installs under PREFIX, /usr/local by default, within DESTDIR; uninstall undoes that
# make dist     makes a .deb and a static program in build/dist
# make docs     makes the key reference and the pictures again; reference and gallery make one each
# make lint     checks format, warnings and layering in C, and style and types in Python
#
# run, test, bench and lint first install the Debian packages that they lack; INSTALL_PACKAGES=no forbids that.
# BUILD=build/asan SANITIZE=address,undefined builds elsewhere with sanitizers; ISAL=no leaves ISA-L out;
# WERROR=-Werror makes warnings fatal.

BUILD ?= build
CFLAGS ?= -O2 -g
LIBRARY_CFLAGS ?= -O3
PKG_CONFIG ?= pkg-config
PYTHON ?= $(firstword $(wildcard /usr/bin/python3) python3)
JOBS := $(shell nproc 2>/dev/null || echo 2)
SAY := $(if $(findstring s,$(firstword -$(MAKEFLAGS))),true,echo)
export INSTALL_PACKAGES

ISAL ?= $(shell $(PKG_CONFIG) --exists libisal 2>/dev/null && echo yes)
LIBRARY_NEEDS := libpng zlib fftw3 fftw3f $(if $(filter yes,$(ISAL)),libisal)
PROGRAM_NEEDS := $(LIBRARY_NEEDS) libuv yaml-0.1 jansson sqlite3 ncursesw
libs = $(shell $(PKG_CONFIG) --libs $(1)) -lm -pthread

# Fields are the same bit for bit everywhere only if the compiler fuses and reorders nothing by itself.
EXACT := -ffp-contract=off -fno-fast-math -fno-math-errno -fno-trapping-math
WARNINGS := -Wall -Wextra -Wshadow -Wformat=2 -Wno-missing-field-initializers
STRICT := -Wpedantic -Wconversion -Wdouble-promotion -Wcast-qual -Wstrict-prototypes -Wmissing-prototypes -Wvla -Wundef
DEFINES := -std=c11 -D_GNU_SOURCE -Iinclude $(if $(filter yes,$(ISAL)),-DSCREE_HAVE_ISAL) \
    $(patsubst -I%,-isystem %,$(filter -I%,$(shell $(PKG_CONFIG) --cflags $(PROGRAM_NEEDS) 2>/dev/null)))
SANITIZERS := $(if $(SANITIZE),-fsanitize=$(SANITIZE) -fno-sanitize-recover=all -fno-omit-frame-pointer -DSCREE_SANITIZED)
COMPILE = $(CC) $(DEFINES) $(CPPFLAGS) $(WARNINGS) $(CFLAGS) $(EXACT) $(SANITIZERS) -pthread
LINK = $(CC) $(CFLAGS) $(SANITIZERS) $(LDFLAGS)

MACHINE := $(firstword $(subst -, ,$(shell $(CC) -dumpmachine 2>/dev/null)))
TIERS_x86_64 := avx2 avx512
TIERS_aarch64 := neon
TIER_FLAGS_avx2 := -mavx2 -mfma
TIER_FLAGS_avx512 := -mavx512f -mavx512dq -mavx512bw -mavx512vl -mfma -mprefer-vector-width=512
OTHER_TIERS := $(patsubst %,src/lib/kernel/%.c,$(filter-out $(TIERS_$(MACHINE)),$(TIERS_x86_64) $(TIERS_aarch64)))

# Each storey is compiled with the include paths of itself and those below, so none can include a higher one.
INCLUDES_src/lib := -Isrc/lib
INCLUDES_src/app := $(INCLUDES_src/lib) -Isrc/app
INCLUDES_src/ui := $(INCLUDES_src/app) -Isrc/ui
INCLUDES_tests := $(INCLUDES_src/ui) -Itests/unit
includes = $(foreach tree,src/lib src/app src/ui tests,$(if $(filter $(tree)/%,$(1)),$(INCLUDES_$(tree))))

# Usage: $(call files_under,FOLDERS,PATTERN)
files_under = $(sort $(shell find $(1) -name '$(2)'))
sources = $(call files_under,$(1),*.c)
objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))
LIBRARY_SOURCES := $(filter-out $(OTHER_TIERS),$(call sources,src/lib))
PROGRAM_SOURCES := $(call sources,src/app src/ui)
UNIT_SOURCES := $(call sources,tests/unit) tests/fuzz/targets.c
BENCH_SOURCES := $(wildcard tests/bench/*.c)
LIBRARY_OBJECTS := $(call objects,$(LIBRARY_SOURCES))
PROGRAM_OBJECTS := $(call objects,$(PROGRAM_SOURCES)) $(BUILD)/obj/bundled.o
SHARED_OBJECTS := $(filter-out %/cli/main.o,$(PROGRAM_OBJECTS)) $(BUILD)/libscree.a
PROFILES := $(addsuffix .yaml,$(sort $(basename $(wildcard profiles/*.yaml))))

.PHONY: all run test test-cycles test-unit test-e2e test-cluster test-arm bench fuzz docs reference gallery lint tidy format clean
.DELETE_ON_ERROR:

all: $(BUILD)/scree

$(BUILD)/scree: $(PROGRAM_OBJECTS) $(BUILD)/libscree.a
	@$(SAY) "  LINK  $@"
	@$(LINK) -o $@ $^ $(call libs,$(PROGRAM_NEEDS))

$(BUILD)/libscree.a: $(LIBRARY_OBJECTS)
	@rm -f $@
	@$(AR) rcs $@ $^

$(BUILD)/unit: $(call objects,$(UNIT_SOURCES)) $(SHARED_OBJECTS)
	@$(SAY) "  LINK  $@"
	@$(LINK) -o $@ $^ $(call libs,$(PROGRAM_NEEDS) check)

$(BUILD)/bench: $(call objects,$(BENCH_SOURCES)) $(SHARED_OBJECTS)
	@$(SAY) "  LINK  $@"
	@$(LINK) -o $@ $^ $(call libs,$(PROGRAM_NEEDS)) -ldl

$(BUILD)/libpng: $(call objects,tests/peers/libpng.c)
	@$(LINK) -o $@ $^ $(call libs,libpng)

# It never calls what needs a library other than C's, so that is left out, and the calls to it are left unresolved.
$(BUILD)/digests: $(call objects,tests/cross/digests.c tests/unit/subjects.c \
    $(filter-out src/lib/measure/% %/core/fourier.c %/png/encode.c %/png/decode.c %/compress.c,$(LIBRARY_SOURCES)))
	@$(SAY) "  LINK  $@"
	@$(LINK) -static -Wl,--unresolved-symbols=ignore-all -o $@ $^ -lm -pthread

$(BUILD)/fuzzer: $(call objects,$(wildcard tests/fuzz/*.c)) $(SHARED_OBJECTS)
	@$(SAY) "  LINK  $@"
	@$(LINK) -fsanitize=fuzzer -o $@ $^ $(call libs,$(PROGRAM_NEEDS))

$(LIBRARY_OBJECTS): OWN_FLAGS += -fPIC -fvisibility=hidden $(LIBRARY_CFLAGS)
$(LIBRARY_OBJECTS) $(PROGRAM_OBJECTS): OWN_FLAGS += $(STRICT)
# Peers that are compiled into the benchmarks get the best that this machine offers.
$(call objects,$(BENCH_SOURCES)): OWN_FLAGS += -O3 -march=native -ffp-contract=fast

# The flags are a prerequisite, so that changing them rebuilds.
ALL_FLAGS = $(COMPILE) $(LIBRARY_CFLAGS) $(WERROR) $(LDFLAGS)
$(BUILD)/flags: FORCE
	@mkdir -p $(@D)
	@echo '$(ALL_FLAGS)' | cmp -s - $@ || echo '$(ALL_FLAGS)' >$@
FORCE:

$(BUILD)/obj/%.o: %.c $(BUILD)/flags
	@mkdir -p $(@D)
	@$(SAY) '  CC    $<'
	@$(COMPILE) $(call includes,$<) $(OWN_FLAGS) $(WERROR) $(TIER_FLAGS_$(*F)) -MMD -MP -c -o $@ $<

$(BUILD)/obj/bundled.o: $(PROFILES) $(wildcard profiles) share/scripts/embed src/app/profile/bundled.h $(BUILD)/flags
	@mkdir -p $(@D)
	@share/scripts/embed $(PROFILES) >$(@:.o=.c)
	@$(COMPILE) $(INCLUDES_src/app) -c -o $@ $(@:.o=.c)

# What follows `packages` runs in a new make, which sees what has just been installed.
packages = @share/scripts/packages $(1)
AGAIN = $(MAKE) --no-print-directory -j$(JOBS)

run:
	$(call packages,build)
	@$(AGAIN) all
	@if [ -t 0 ] && [ -t 1 ]; then $(BUILD)/scree; else \
	    folder=$$($(BUILD)/scree run mountain) && $(BUILD)/scree show "$$folder" && \
	    echo "The files are in $$folder:" && ls "$$folder"; fi

test:
	$(call packages,build test)
	@$(AGAIN) all $(BUILD)/unit
	@$(MAKE) --no-print-directory -j3 --output-sync test-cycles test-unit test-e2e test-cluster

test-cycles: $(PROGRAM_OBJECTS) $(LIBRARY_OBJECTS)
	@share/scripts/cycles $^

test-unit: $(BUILD)/unit
	$(BUILD)/unit

PYTEST = env SCREE=$(abspath $(BUILD)/scree) $(PYTHON) -B -m pytest -q tests/e2e

test-e2e: $(BUILD)/scree
	$(PYTEST) -n $(JOBS) -m 'not cluster' $(E2E)

test-cluster: $(BUILD)/scree
	tests/peers/run $(PYTEST) -m cluster $(E2E)

test-arm:
	$(call packages,build test arm)
	@$(AGAIN) $(BUILD)/digests
	@$(AGAIN) BUILD=$(BUILD)/arm CC=aarch64-linux-gnu-gcc CFLAGS=-O2 $(BUILD)/arm/digests
	tests/cross/run $(BUILD)/digests $(BUILD)/arm/digests

bench:
	$(call packages,build test bench)
	@$(AGAIN) all $(BUILD)/bench $(BUILD)/libpng
	SCREE=$(abspath $(BUILD)/scree) BENCH=$(abspath $(BUILD)/bench) $(PYTHON) -B tests/bench/bench.py $(ONLY)

FUZZ_SECONDS ?= 120

fuzz:
	$(call packages,build ci)
	@$(AGAIN) BUILD=build/fuzz CC=clang CFLAGS='-O1 -gline-tables-only' LIBRARY_CFLAGS= \
	    SANITIZE=fuzzer-no-link,address,undefined build/fuzz/fuzzer
	tests/fuzz/run build/fuzz/fuzzer $(FUZZ_SECONDS) $(ONLY)

docs: reference gallery

reference: $(BUILD)/scree
	$(BUILD)/scree help reference >share/doc/reference.md

gallery:
	$(call packages,build test gallery)
	@$(AGAIN) all
	SCREE=$(abspath $(BUILD)/scree) PYTHONPATH=tests/e2e $(PYTHON) -B share/scripts/gallery.py share/doc/pictures

include share/packaging/install.mk

CODE := $(call files_under,share/examples include src tests,*.[ch])
TIDIED := $(patsubst %,$(BUILD)/tidy/%.ok,$(filter-out $(OTHER_TIERS),$(filter %.c,$(CODE))))

lint:
	$(call packages,build lint)
	@clang-format --dry-run -Werror $(CODE)
	share/scripts/layers
	share/scripts/lint-python
	@$(AGAIN) tidy

tidy: $(TIDIED)

$(BUILD)/tidy/%.c.ok: %.c .clang-tidy $(filter %.h,$(CODE))
	@mkdir -p $(@D)
	@$(SAY) '  TIDY  $<'
	@clang-tidy --quiet $< -- $(DEFINES) $(call includes,$<) $(TIER_FLAGS_$(*F)) 2>$@.log || { cat $@.log; false; }
	@mv $@.log $@

format:
	@clang-format -i $(CODE)

clean:
	rm -rf $(BUILD)

-include $(if $(wildcard $(BUILD)/obj),$(call files_under,$(BUILD)/obj,*.d))
