# beamplan. The targets are described in beamplan-hacking(7).

VERSION := 0.1.0
CFLAGS ?= -O2 -g

comma := ,
BUILD := build$(if $(SANITIZE),/$(subst $(comma),-,$(SANITIZE)))

WARNINGS := -Wall -Wextra -Wconversion -Wshadow -Wpedantic -Wstrict-prototypes \
            -Wmissing-prototypes -Wformat=2 -Wwrite-strings -Wvla
# Without fused multiply-adds the vector and plain paths agree to the last bit.
LANGUAGE := -std=c11 -ffp-contract=off -fopenmp-simd -D_GNU_SOURCE -DNCURSES_WIDECHAR=1 -Iinclude \
            -DBEAMPLAN_VERSION='"$(VERSION)"'
SANITIZER := $(if $(SANITIZE),-fsanitize=$(SANITIZE) -fno-sanitize-recover=all)
COMPILE = $(CC) $(LANGUAGE) $(WARNINGS) $(SANITIZER) -pthread $(CPPFLAGS) $(CFLAGS)
LINK = $(CC) $(SANITIZER) -pthread $(CFLAGS) -Wl,--as-needed $(LDFLAGS)
LIBRARIES := -lreadline -lncursesw -ltinfo -lsqlite3 -ljansson -lcsv -lglpk -lm
TEST_FLAGS := -Itests -DBEAMPLAN_BINARY='"$(BUILD)/beamplan"'
TEST_LIBRARIES := -lcmocka -lvterm

PACKAGES := gcc libc6-dev libncurses-dev libreadline-dev libsqlite3-dev libjansson-dev \
            libcsv-dev libglpk-dev libcmocka-dev libvterm-dev ncurses-term tmux parallel
DEV_PACKAGES := clang clang-format clang-tidy libclang-rt-dev mandoc coinor-cbc htop

SOURCES := $(sort $(wildcard src/*.c src/*/*.c src/*/*/*.c))
TEST_SOURCES := $(sort $(wildcard tests/*/*.c))
HEADERS := $(sort $(wildcard include/beamplan/*/*.h include/beamplan/*/*/*.h tests/*/*.h))
BUNDLED := $(sort $(wildcard scenarios/*.* src/data/*.dat))

objects = $(patsubst %.c,$(BUILD)/%.o,$(1))
programs = $(patsubst %.c,$(BUILD)/%,$(sort $(wildcard $(1))))
LIBRARY := $(BUILD)/libbeamplan.a
SUPPORT := $(BUILD)/libsupport.a
TESTS := $(call programs,tests/*/test_*.c)
BENCHMARKS := $(call programs,tests/bench/bench_*.c)

.PHONY: all run test bench lint strict format deps deps-dev clean
.DELETE_ON_ERROR:
.SECONDARY:

all: $(BUILD)/beamplan

run: $(BUILD)/beamplan
	$(BUILD)/beamplan

clean:
	rm -rf build

# Packages

deps:
	@sh .ci/install-packages $(PACKAGES)

deps-dev: deps
	@sh .ci/install-packages $(DEV_PACKAGES)

# Under -j, nothing may compile before the packages named on the same command line are there.
FIRST := $(filter deps deps-dev,$(MAKECMDGOALS))

# The program

$(BUILD)/src/%.o: src/%.c | $(FIRST)
	@mkdir -p $(@D)
	$(COMPILE) -MMD -MP -c $< -o $@

$(BUILD)/bundle_files.c: src/base/bundle.sh $(BUNDLED) scenarios
	@mkdir -p $(@D)
	sh $< $(BUNDLED) > $@

$(BUILD)/bundle_files.o: $(BUILD)/bundle_files.c | $(FIRST)
	$(COMPILE) -c $< -o $@

$(LIBRARY): $(call objects,$(filter-out src/main.c,$(SOURCES))) $(BUILD)/bundle_files.o
	@rm -f $@
	@$(AR) qcs $@ $^

$(BUILD)/beamplan: $(BUILD)/src/main.o $(LIBRARY)
	$(LINK) $^ $(LIBRARIES) $(LDLIBS) -o $@

# Tests and benchmarks. ONLY=word runs those with the word in their path.

chosen = $(foreach program,$(1),$(if $(findstring $(or $(ONLY),/),$(program)),$(program)))

$(BUILD)/tests/%.o: tests/%.c | $(FIRST)
	@mkdir -p $(@D)
	$(COMPILE) $(TEST_FLAGS) -MMD -MP -c $< -o $@

$(SUPPORT): $(call objects,$(wildcard tests/support/*.c))
	@rm -f $@
	@$(AR) qcs $@ $^

$(TESTS) $(BENCHMARKS): %: %.o $(SUPPORT) $(LIBRARY)
	@$(LINK) $^ $(TEST_LIBRARIES) $(LIBRARIES) $(LDLIBS) -o $@

%.passed: % $(BUILD)/beamplan FORCE
	@$< > $<.log 2>&1; status=$$?; cat $<.log; exit $$status

FORCE:
.PHONY: FORCE

test: $(addsuffix .passed,$(call chosen,$(TESTS)))

bench: $(call chosen,$(BENCHMARKS)) $(BUILD)/beamplan
	@for program in $(call chosen,$(BENCHMARKS)); do $$program || exit; done

# Static checks

$(BUILD)/lint/%.ok: %.c .clang-tidy | $(FIRST)
	@mkdir -p $(@D)
	@$(CC) $(LANGUAGE) $(TEST_FLAGS) -MM -MP -MT $@ -MF $(@:.ok=.d) $<
	@clang-tidy --quiet $< -- $(LANGUAGE) $(TEST_FLAGS) > $@ 2>&1 || { cat $@; exit 1; }

lint: $(patsubst %.c,$(BUILD)/lint/%.ok,$(call chosen,$(SOURCES) $(TEST_SOURCES)))
	@clang-format --dry-run --Werror $(SOURCES) $(TEST_SOURCES) $(HEADERS)

strict: | $(FIRST)
	$(MAKE) BUILD=build/strict-gcc CC=gcc CFLAGS='-O2 -Werror' all
	$(MAKE) BUILD=build/strict-clang CC=clang CFLAGS='-O2 -Werror' all

format:
	@clang-format -i $(SOURCES) $(TEST_SOURCES) $(HEADERS)

-include $(foreach folder,$(BUILD) $(BUILD)/lint,$(patsubst %.c,$(folder)/%.d,$(SOURCES) $(TEST_SOURCES)))
