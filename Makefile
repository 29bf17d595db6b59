# make            build/rtmx and the libraries      make install, uninstall  (PREFIX, DESTDIR)
# make demo       solve a game from the paper       make dist, deb           a tarball, a package
# make test       run the tests                     make bench, fuzz         speed, and fuzzing
# make lint       formatting and static analysis    make clean
# make pytest     test the Python module            make wheel               it, packed in build/wheel
#
# demo, test, pytest, wheel, bench and fuzz first install any missing packages on Debian and Ubuntu.
# INSTALL_DEPS=no makes them print the command instead. This file is for GNU make: gmake on the BSDs.

VERSION := $(shell sed -n 's/^.define RTMX_VERSION "\(.*\)"/\1/p' include/rtmx.h)
MAJOR := $(firstword $(subst ., ,$(VERSION)))
SYSTEM := $(shell uname -s)

BUILD ?= build
PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share
MANDIR ?= $(DATADIR)/man

ifeq ($(SYSTEM),Darwin)
LINK_NAME := librtmx.dylib
SONAME := librtmx.$(MAJOR).dylib
SHARED := librtmx.$(VERSION).dylib
SHARED_FLAGS = -dynamiclib -install_name '$(LIBDIR)/$(SONAME)' -current_version $(VERSION) \
	-headerpad_max_install_names
# PREFIX may be given only to `make install`.
RENAME_INSTALLED = install_name_tool -id '$(LIBDIR)/$(SONAME)' '$(DESTDIR)$(LIBDIR)/$(SHARED)'
# ld -r makes hidden names local by itself.
OBJCOPY ?= :
# Even a weak name must be defined, unless the linker is told that it need not be.
VERIFIER_FLAGS = $(shell sed -n 's/^ATTACHED .* \([A-Z_]*\);/-Wl,-U,_\1/p' src/game/*/*.h)
else
LINK_NAME := librtmx.so
SONAME := librtmx.so.$(MAJOR)
SHARED := librtmx.so.$(VERSION)
SHARED_FLAGS = -shared -Wl,-soname,$(SONAME)
OBJCOPY ?= objcopy
endif

# Homebrew, MacPorts, pkgsrc and the BSDs' ports install where the compiler may not look.
ifneq ($(SYSTEM),Linux)
PORTS := $(patsubst %/include/mpfr.h,%,$(firstword \
	$(wildcard $(addsuffix /include/mpfr.h,/opt/homebrew /opt/local /usr/pkg /usr/local))))
CPPFLAGS ?= $(PORTS:%=-isystem %/include)
LDFLAGS ?= $(foreach p,$(PORTS),-L$(p)/lib -Wl,-rpath,$(p)/lib)
endif

CFLAGS ?= -O2 -g
PKG_CONFIG ?= pkg-config
PYTHON ?= $(if $(filter Linux,$(SYSTEM)),/usr/bin/python3,python3)
FUZZ_SECONDS ?= 300
export CC CPPFLAGS LDFLAGS PKG_CONFIG PYTHON INSTALL_DEPS

WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes \
	-Wmissing-prototypes -Wcast-qual -Wformat=2 -Wundef -Wvla -Wwrite-strings
# src/python/setup.py reads LANGUAGE, REQUIRED and LIBS, so each is one line of plain words.
LANGUAGE := -std=c11 -D_DEFAULT_SOURCE -Iinclude
# These follow CFLAGS, because the checker's error bounds assume IEEE arithmetic.
REQUIRED := -pthread -fPIC -fvisibility=hidden -fno-fast-math -ffp-contract=off
COMPILE = $(CC) $(LANGUAGE) $(CPPFLAGS) $(CFLAGS) $(REQUIRED) -MMD -MP -c -o $@ $<
LIBS := -lmpfr -lgmp -lm -pthread
NEED := sh src/packaging/need.sh
CORES = $(shell { getconf _NPROCESSORS_ONLN || sysctl -n hw.ncpu || echo 1; } 2>/dev/null)
JOBS = $(if $(findstring -j,$(MAKEFLAGS)),,-j$(CORES))
SUBMAKE = $(MAKE) --no-print-directory $(JOBS)

CLI_SOURCES := $(wildcard src/cli/*.c)
LIB_SOURCES := $(filter-out $(CLI_SOURCES) src/python/%,$(wildcard src/*/*.c src/*/*/*.c))
# The checker, the rules and the readers: no search, no simplex, no reports and no writers.
VERIFIER_SOURCES := $(filter-out src/lp/% src/transfer/% src/derive/% src/api/% src/report/% src/game/unfold.c \
	%/search.c src/game/%words.c %write.c src/format/write/% src/solve/%,$(LIB_SOURCES))
TEST_SOURCES := $(filter-out test/fuzz/fuzzer.c test/check/verifier.c,$(wildcard test/*.c test/*/*.c))
C_FILES := $(filter-out src/python/%, \
	$(wildcard include/*.h src/*/*.[ch] src/*/*/*.[ch] test/*.[ch] test/*/*.[ch]))
CLI_OBJECTS := $(CLI_SOURCES:%.c=$(BUILD)/%.o)
LIB_OBJECTS := $(LIB_SOURCES:%.c=$(BUILD)/%.o)
TEST_OBJECTS := $(TEST_SOURCES:%.c=$(BUILD)/%.o)
GAMES := $(wildcard data/*.nfg data/*.csv data/*.json data/*.edges)
PAGES := $(notdir $(wildcard man/*.[1-9]))
PYTEST_NEEDS := pytest numpy pandas networkx scipy distributed joblib nbclient ipykernel sympy

.PHONY: all packages demo test check pytest bench fuzz lint lint-python syntax install uninstall \
	dist deb wheel clean
.DELETE_ON_ERROR:

all: $(BUILD)/rtmx $(BUILD)/librtmx.a $(BUILD)/$(LINK_NAME)

packages:
	@INSTALL_DEPS=no $(NEED) cc gmp mpfr

$(LIB_OBJECTS): $(BUILD)/%.o: %.c | packages
	@mkdir -p $(@D)
	$(COMPILE) -iquote src $(WARNINGS)

$(CLI_OBJECTS): $(BUILD)/%.o: %.c | packages
	@mkdir -p $(@D)
	$(COMPILE) $(WARNINGS)

$(BUILD)/test/%.o: test/%.c | packages
	@mkdir -p $(@D)
	$(COMPILE) -iquote src -iquote test -Wall

$(BUILD)/rtmx: $(CLI_OBJECTS) $(LIB_OBJECTS)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBS)

# objcopy can hide names only in machine code, which -flto leaves to the link. gcc must be told to
# make it there.
MACHINE_CODE = $(filter -flto% -fuse-ld=% -O% -g%,$(CFLAGS) $(LDFLAGS)) $(filter -f%,$(REQUIRED)) \
	$(shell $(CC) -flinker-output=nolto-rel -E -x c /dev/null >/dev/null 2>&1 && \
		echo -flinker-output=nolto-rel)

# One object, so that the archive shows only the rtmx_ names, as the shared library does.
$(BUILD)/librtmx.a: $(LIB_OBJECTS)
	$(CC) $(if $(findstring -flto,$(CC) $(CFLAGS) $(CPPFLAGS)),$(MACHINE_CODE)) \
		-r -nostdlib -o $(BUILD)/librtmx.o $^
	$(OBJCOPY) --localize-hidden $(BUILD)/librtmx.o
	rm -f $@
	$(AR) rcs $@ $(BUILD)/librtmx.o

$(BUILD)/$(LINK_NAME): $(LIB_OBJECTS)
	$(CC) $(CFLAGS) $(LDFLAGS) $(SHARED_FLAGS) -o $(BUILD)/$(SHARED) $^ $(LIBS)
	ln -sf $(SHARED) $(BUILD)/$(SONAME)
	ln -sf $(SONAME) $@

$(BUILD)/tests: $(TEST_OBJECTS) $(LIB_OBJECTS)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $$($(PKG_CONFIG) --libs check) $(LIBS)

$(BUILD)/verifier: $(BUILD)/test/check/verifier.o $(VERIFIER_SOURCES:%.c=$(BUILD)/%.o)
	$(CC) $(CFLAGS) $(LDFLAGS) $(VERIFIER_FLAGS) -o $@ $^ $(LIBS)

$(BUILD)/fuzzer: $(BUILD)/test/fuzz/fuzzer.o $(BUILD)/test/fuzz/target.o $(LIB_OBJECTS)
	$(CC) $(CFLAGS) $(LDFLAGS) -fsanitize=fuzzer -o $@ $^ $(LIBS)

demo:
	@$(NEED) cc gmp mpfr
	@$(SUBMAKE) -s all
	$(BUILD)/rtmx solve data/arbitrary.nfg

test check:
	@$(NEED) cc gmp mpfr pkg-config check
	@$(SUBMAKE) -s all $(BUILD)/tests $(BUILD)/verifier
	RTMX_BUILD='$(abspath $(BUILD))' RTMX_CC='$(CC) $(CFLAGS) $(LDFLAGS)' $(BUILD)/tests

pytest:
	@$(NEED) cc gmp mpfr $(PYTEST_NEEDS)
	@$(SUBMAKE) -s all
	RTMX_BUILD='$(abspath $(BUILD))' RTMX_LIBRARY='$(abspath $(BUILD))/$(LINK_NAME)' \
		PYTHONPATH='$(CURDIR)/src/python' $(PYTHON) -m pytest -p no:cacheprovider test/python $(PYTEST)

bench:
	@$(NEED) cc gmp mpfr scipy igraph qsopt-ex time
	@$(SUBMAKE) -s all
	$(PYTHON) test/bench/bench.py $(BUILD)/rtmx $(BENCH)

fuzz:
	@$(NEED) cc gmp mpfr clang libfuzzer
	@$(SUBMAKE) -s all
	@$(SUBMAKE) -s BUILD=$(BUILD)/fuzz CC=clang $(BUILD)/fuzz/fuzzer \
		CFLAGS='-O1 -g -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all'
	sh test/fuzz/run.sh $(BUILD) $(FUZZ_SECONDS) $(FUZZ)

lint: lint-python
	clang-format --dry-run --Werror $(C_FILES)
	printf '%s\n' $(filter %.c,$(C_FILES)) | xargs -P $(CORES) -I FILE \
		clang-tidy --quiet FILE -- $(LANGUAGE) -iquote src -iquote test
	cd man && mandoc -T lint $(PAGES)

lint-python:
	flake8 test src/python
	$(PYTHON) -m mypy --strict --cache-dir $(BUILD)/mypy src/python/rtmx

# Compiles the library and the command to nothing, as a check against other headers.
syntax:
	printf '%s\n' $(LIB_SOURCES) $(CLI_SOURCES) | xargs -P $(CORES) -n 16 \
		$(CC) $(LANGUAGE) $(CPPFLAGS) -iquote src $(WARNINGS) -Werror -fsyntax-only

install: all
	install -d '$(DESTDIR)$(BINDIR)' '$(DESTDIR)$(LIBDIR)/pkgconfig' '$(DESTDIR)$(INCLUDEDIR)' \
		'$(DESTDIR)$(DATADIR)/rtmx' '$(DESTDIR)$(DATADIR)/bash-completion/completions'
	install -m 755 $(BUILD)/rtmx '$(DESTDIR)$(BINDIR)'
	install -m 644 $(BUILD)/librtmx.a $(BUILD)/$(SHARED) '$(DESTDIR)$(LIBDIR)'
	$(RENAME_INSTALLED)
	ln -sf $(SHARED) '$(DESTDIR)$(LIBDIR)/$(SONAME)'
	ln -sf $(SONAME) '$(DESTDIR)$(LIBDIR)/$(LINK_NAME)'
	install -m 644 include/rtmx.h '$(DESTDIR)$(INCLUDEDIR)'
	sed -e 's|@PREFIX@|$(PREFIX)|; s|@LIBDIR@|$(LIBDIR)|; s|@INCLUDEDIR@|$(INCLUDEDIR)|' \
		-e 's|@VERSION@|$(VERSION)|' src/packaging/rtmx.pc.in > '$(DESTDIR)$(LIBDIR)/pkgconfig/rtmx.pc'
	chmod 644 '$(DESTDIR)$(LIBDIR)/pkgconfig/rtmx.pc'
	install -m 644 $(GAMES) '$(DESTDIR)$(DATADIR)/rtmx'
	install -m 644 src/packaging/completion.bash '$(DESTDIR)$(DATADIR)/bash-completion/completions/rtmx'
	for page in $(PAGES); do install -d '$(DESTDIR)$(MANDIR)'/man$${page##*.} && \
		install -m 644 man/$$page '$(DESTDIR)$(MANDIR)'/man$${page##*.} || exit; done

uninstall:
	rm -f '$(DESTDIR)$(BINDIR)/rtmx' '$(DESTDIR)$(INCLUDEDIR)/rtmx.h' \
		'$(DESTDIR)$(DATADIR)/bash-completion/completions/rtmx' \
		$(foreach f,librtmx.a $(LINK_NAME) $(SONAME) $(SHARED) pkgconfig/rtmx.pc,'$(DESTDIR)$(LIBDIR)/$(f)') \
		$(foreach f,$(notdir $(GAMES)),'$(DESTDIR)$(DATADIR)/rtmx/$(f)') \
		$(foreach p,$(PAGES),'$(DESTDIR)$(MANDIR)/man$(subst .,,$(suffix $(p)))/$(p)')
	rmdir '$(DESTDIR)$(DATADIR)/rtmx' 2>/dev/null || true

dist:
	sh src/packaging/dist.sh $(BUILD) rtmx-$(VERSION) \
		Makefile README.md include src test data man .ci .clang-format .clang-tidy .flake8

deb: all
	rm -rf $(BUILD)/deb
	@$(SUBMAKE) -s install PREFIX=/usr DESTDIR=$(abspath $(BUILD))/deb/debian/rtmx
	sh src/packaging/deb.sh $(BUILD) $(VERSION)

# The wheel is built from the source archive, which shows that the archive is whole.
wheel:
	@$(NEED) cc gmp mpfr pip setuptools wheel
	rm -rf $(BUILD)/wheel
	mkdir -p $(BUILD)/wheel
	cd src/python && $(PYTHON) -c 'import sys, setuptools.build_meta as m; m.build_sdist(sys.argv[1])' \
		'$(abspath $(BUILD))/wheel' >/dev/null
	rm -rf src/python/rtmx.egg-info
	$(PYTHON) -m pip wheel --quiet --no-build-isolation --no-deps --no-index --no-cache-dir \
		--wheel-dir $(BUILD)/wheel $(BUILD)/wheel/rtmx-$(VERSION).tar.gz

clean:
	rm -rf $(BUILD)

-include $(wildcard $(LIB_OBJECTS:.o=.d) $(CLI_OBJECTS:.o=.d) $(TEST_OBJECTS:.o=.d))
