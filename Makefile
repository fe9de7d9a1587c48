# beamplan. The targets are described in beamplan-hacking(7).

VERSION := 0.1.0
CFLAGS ?= -O2 -g
PREFIX ?= /usr/local
BINDIR = $(PREFIX)/bin
DATADIR = $(PREFIX)/share
MANDIR = $(DATADIR)/man
FUZZ_SECONDS ?= 120

comma := ,
BUILD := build$(if $(SANITIZE),/$(subst $(comma),-,$(SANITIZE)))

WARNINGS := -Wall -Wextra -Wconversion -Wshadow -Wpedantic -Wstrict-prototypes \
            -Wmissing-prototypes -Wformat=2 -Wwrite-strings -Wvla
# Without fused multiply-adds the vector and plain paths agree to the last bit.
LANGUAGE := -std=c11 -ffp-contract=off -fopenmp-simd -D_GNU_SOURCE -DNCURSES_WIDECHAR=1 -Iinclude \
            -DBEAMPLAN_VERSION='"$(VERSION)"'
SANITIZER := $(if $(SANITIZE),-fsanitize=$(SANITIZE) -fno-sanitize-recover=all)
# The builds with a sanitizer also check the invariants.
COMPILE = $(CC) $(LANGUAGE) $(WARNINGS) $(or $(SANITIZER),-DNDEBUG) -pthread $(CPPFLAGS) $(CFLAGS)
LINK = $(CC) $(SANITIZER) -pthread $(CFLAGS) -Wl,--as-needed $(LDFLAGS)
LIBRARIES := -lreadline -lncursesw -ltinfo -lsqlite3 -ljansson -lcsv -lglpk -lm
TEST_FLAGS := -Itests -Isrc -DBEAMPLAN_BINARY='"$(BUILD)/beamplan"' -DSANITIZED=$(if $(SANITIZE),1,0)
TEST_LIBRARIES := -lcmocka -lvterm

PACKAGES := gcc libc6-dev libncurses-dev libreadline-dev libsqlite3-dev libjansson-dev \
            libcsv-dev libglpk-dev libcmocka-dev libvterm-dev tmux parallel
DEV_PACKAGES := clang clang-format clang-tidy libclang-rt-dev mandoc coinor-cbc htop

SOURCES := $(sort $(wildcard src/*.c src/*/*.c src/*/*/*.c))
TEST_SOURCES := $(sort $(wildcard tests/*/*.c))
HEADERS := $(sort $(wildcard include/beamplan/*/*.h include/beamplan/*/*/*.h src/*/*.h src/*/*/*.h \
                             tests/*/*.h))
SCENARIOS := $(sort $(wildcard scenarios/*.*))
BUNDLED := $(SCENARIOS) $(sort $(wildcard src/data/*.dat))
PAGES := $(sort $(wildcard man/*.[1-9]))

objects = $(patsubst %.c,$(BUILD)/%.o,$(1))
programs = $(patsubst %.c,$(BUILD)/%,$(sort $(wildcard $(1))))
LIBRARY := $(BUILD)/libbeamplan.a
SUPPORT := $(BUILD)/libsupport.a
TESTS := $(call programs,tests/*/test_*.c)
BENCHMARKS := $(call programs,tests/bench/bench_*.c)

.PHONY: all run clean deps deps-dev manual install uninstall dist deb test bench fuzz lint strict \
        format FORCE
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

# Rewritten when the compiler, a flag or the version changes, which rebuilds everything.
SETTINGS := $(BUILD)/settings
ifneq ($(file <$(SETTINGS)),$(strip $(COMPILE) $(LDFLAGS) $(LDLIBS)))
$(SETTINGS): FORCE
endif
$(SETTINGS):
	@mkdir -p $(@D)
	@printf '%s' '$(subst ','\'',$(strip $(COMPILE) $(LDFLAGS) $(LDLIBS)))' > $@

$(BUILD)/src/%.o: src/%.c $(SETTINGS) | $(FIRST)
	@mkdir -p $(@D)
	$(COMPILE) -MMD -MP -c $< -o $@

$(BUILD)/bundle_files.c: src/base/bundle.sh $(BUNDLED) scenarios
	@mkdir -p $(@D)
	sh $< $(BUNDLED) > $@

$(BUILD)/bundle_files.o: $(BUILD)/bundle_files.c $(SETTINGS) | $(FIRST)
	$(COMPILE) -c $< -o $@

$(LIBRARY): $(call objects,$(filter-out src/main.c,$(SOURCES))) $(BUILD)/bundle_files.o
	@rm -f $@
	@$(AR) qcs $@ $^

$(BUILD)/beamplan: $(BUILD)/src/main.o $(LIBRARY)
	$(LINK) $^ $(LIBRARIES) $(LDLIBS) -o $@

manual: $(BUILD)/beamplan
	$< -c 'export manual man/beamplan-commands.7'

# Installation

page_path = $(MANDIR)/man$(subst .,,$(suffix $(1)))/$(notdir $(1))
SCENARIO_FOLDER = $(DATADIR)/beamplan/scenarios
COMPLETION = $(DATADIR)/bash-completion/completions/beamplan

install: $(BUILD)/beamplan
	install -D -m 755 $< '$(DESTDIR)$(BINDIR)/beamplan'
	install -D -m 644 -t '$(DESTDIR)$(SCENARIO_FOLDER)' $(SCENARIOS)
	install -D -m 644 .packaging/completion.bash '$(DESTDIR)$(COMPLETION)'
	$(foreach page,$(PAGES),install -D -m 644 $(page) '$(DESTDIR)$(call page_path,$(page))' &&) :

uninstall:
	rm -f '$(DESTDIR)$(BINDIR)/beamplan' '$(DESTDIR)$(COMPLETION)' \
	    $(foreach page,$(PAGES),'$(DESTDIR)$(call page_path,$(page))') \
	    $(foreach name,$(notdir $(SCENARIOS)),'$(DESTDIR)$(SCENARIO_FOLDER)/$(name)')
	for folder in '$(DESTDIR)$(SCENARIO_FOLDER)' '$(DESTDIR)$(DATADIR)/beamplan'; do \
	    [ ! -d "$$folder" ] || rmdir --ignore-fail-on-non-empty "$$folder"; \
	done

# Archives carry the time of the last commit, so that the same sources give the same bytes.
dist deb: export SOURCE_DATE_EPOCH ?= \
    $(or $(shell git log -1 --format=%ct 2> /dev/null),$(shell date -r Makefile +%s))

dist:
	@mkdir -p build
	tar --create --file build/beamplan-$(VERSION).tar.gz --use-compress-program 'gzip -9n' \
	    --transform 's,^,beamplan-$(VERSION)/,' --sort=name --mtime=@$$SOURCE_DATE_EPOCH \
	    --owner=0 --group=0 --numeric-owner --mode=go=rX --exclude-backups \
	    $(wildcard Makefile README.md src include tests scenarios man .ci .packaging .clang-* \
	               .gitignore)

# With a build of its own, since Debian adds hardening flags.
deb: | $(FIRST)
	@sh .ci/install-packages dpkg-dev
	rm -rf build/deb/debian
	$(MAKE) install BUILD=build/deb PREFIX=/usr DESTDIR=build/deb/debian/beamplan \
	    $(foreach flags,CPPFLAGS CFLAGS LDFLAGS,$(flags)="$$(DEB_BUILD_MAINT_OPTIONS=hardening=+all \
	        dpkg-buildflags --get $(flags)) $($(flags))")
	sh .packaging/make-deb $(VERSION) build/deb build

# Tests and benchmarks. ONLY='word ...' runs those with one of the words in their path.

chosen = $(sort $(foreach word,$(or $(ONLY),/),\
             $(foreach path,$(1),$(if $(findstring $(word),$(path)),$(path)))))

$(BUILD)/tests/%.o: tests/%.c $(SETTINGS) | $(FIRST)
	@mkdir -p $(@D)
	$(COMPILE) $(TEST_FLAGS) -MMD -MP -c $< -o $@

$(SUPPORT): $(call objects,$(wildcard tests/support/*.c))
	@rm -f $@
	@$(AR) qcs $@ $^

FUZZER := $(BUILD)/tests/fuzz/fuzzer
FUZZ_REPLAY := $(BUILD)/tests/fuzz/test_corpus

$(TESTS) $(BENCHMARKS) $(FUZZER): %: %.o $(SUPPORT) $(LIBRARY)
	@$(LINK) $(OWN_FLAGS) $(filter %.o,$^) $(SUPPORT) $(LIBRARY) $(TEST_LIBRARIES) $(LIBRARIES) \
	    $(LDLIBS) -o $@

# These programs put functions of their own in front of the named ones.
wrap = $(addprefix -Wl$(comma)--wrap=,$(1))
$(BUILD)/tests/release/test_memory: OWN_FLAGS := \
    $(call wrap,malloc calloc realloc reallocarray strdup)
$(FUZZER) $(FUZZ_REPLAY): OWN_FLAGS := $(call wrap,text_file_read text_file_write)
$(FUZZER) $(FUZZ_REPLAY): $(call objects,tests/fuzz/targets.c tests/fuzz/scratch.c)
$(FUZZER): OWN_FLAGS += -fsanitize=fuzzer

%.passed: % $(BUILD)/beamplan FORCE
	@$< > $<.log 2>&1; status=$$?; cat $<.log; exit $$status

test: $(addsuffix .passed,$(call chosen,$(TESTS)))

bench: $(call chosen,$(BENCHMARKS)) $(BUILD)/beamplan
	@for program in $(call chosen,$(BENCHMARKS)); do $$program || exit; done

fuzz: | $(FIRST)
	$(MAKE) build/fuzz/tests/fuzz/fuzzer BUILD=build/fuzz CC=clang CFLAGS='-O1 -g' \
	    SANITIZE=address,undefined,fuzzer-no-link
	sh tests/fuzz/run build/fuzz $(FUZZ_SECONDS) \
	    $(notdir $(call chosen,$(wildcard tests/fuzz/corpus/*)))

# Static checks

$(BUILD)/lint/%.ok: %.c .clang-tidy | $(FIRST)
	@mkdir -p $(@D)
	@$(CC) $(LANGUAGE) $(TEST_FLAGS) -MM -MP -MT $@ -MF $(@:.ok=.d) $<
	@clang-tidy --quiet $< -- $(LANGUAGE) $(TEST_FLAGS) > $@ 2>&1 || { cat $@; exit 1; }

# Whether mandoc finds the pages that ours refer to depends on what is installed.
lint: $(patsubst %.c,$(BUILD)/lint/%.ok,$(call chosen,$(SOURCES) $(TEST_SOURCES)))
	@.ci/check-layers
	@clang-format --dry-run --Werror $(SOURCES) $(TEST_SOURCES) $(HEADERS)
	@mandoc -Tlint -Wwarning $(PAGES)
	@! mandoc -Tlint $(PAGES) 2> /dev/null | grep -v 'referenced manual not found'

strict: | $(FIRST)
	$(MAKE) BUILD=build/strict-gcc CC=gcc CFLAGS='-O2 -Werror' all
	$(MAKE) BUILD=build/strict-clang CC=clang CFLAGS='-O2 -Werror' all

format:
	@clang-format -i $(SOURCES) $(TEST_SOURCES) $(HEADERS)

-include $(foreach folder,$(BUILD) $(BUILD)/lint,$(patsubst %.c,$(folder)/%.d,$(SOURCES) $(TEST_SOURCES)))
