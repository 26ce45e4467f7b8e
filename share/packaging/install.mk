# Installing and packaging, for the Makefile to include.

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
VERSION := $(shell sed -n 's/.*SCREE_VERSION "\(.*\)"/\1/p' include/scree/base.h)
SONAME := libscree.so.$(firstword $(subst ., ,$(VERSION)))

.PHONY: install uninstall dist

$(BUILD)/libscree.so: $(LIBRARY_OBJECTS)
	@$(SAY) "  LINK  $@"
	@$(LINK) -shared -Wl,-soname,$(SONAME) -o $@ $^ $(call libs,$(LIBRARY_NEEDS))

TO_BIN := $(DESTDIR)$(PREFIX)/bin
TO_LIB := $(DESTDIR)$(LIBDIR)
TO_INCLUDE := $(DESTDIR)$(PREFIX)/include/scree
TO_SHARE := $(DESTDIR)$(PREFIX)/share
HEADERS := $(wildcard include/scree/*.h)
PAGES := $(wildcard share/doc/*.md) LICENSE share/examples/landscape.c
PICTURES := $(wildcard share/doc/pictures/*)

install: $(BUILD)/scree $(BUILD)/libscree.a $(BUILD)/libscree.so
	sed 's|@PREFIX@|$(PREFIX)|; s|@LIBDIR@|$(LIBDIR)|; s|@VERSION@|$(VERSION)|; s|@NEEDS@|$(LIBRARY_NEEDS)|' \
	    share/packaging/scree.pc.in | install -Dm644 /dev/stdin '$(TO_LIB)/pkgconfig/scree.pc'
	install -Dm755 $(BUILD)/scree '$(TO_BIN)/scree'
	install -m644 $(BUILD)/libscree.a '$(TO_LIB)/libscree.a'
	install -m644 $(BUILD)/libscree.so '$(TO_LIB)/libscree.so.$(VERSION)'
	ln -sf libscree.so.$(VERSION) '$(TO_LIB)/$(SONAME)'
	ln -sf $(SONAME) '$(TO_LIB)/libscree.so'
	install -Dm644 -t '$(TO_INCLUDE)' $(HEADERS)
	install -Dm644 -t '$(TO_SHARE)/doc/scree' $(PAGES)
	install -Dm644 -t '$(TO_SHARE)/doc/scree/pictures' $(PICTURES)
	install -Dm644 share/man/scree.1 '$(TO_SHARE)/man/man1/scree.1'
	install -Dm644 share/completions/scree.bash '$(TO_SHARE)/bash-completion/completions/scree'
	install -Dm644 share/completions/scree.zsh '$(TO_SHARE)/zsh/site-functions/_scree'
	install -Dm644 share/completions/scree.fish '$(TO_SHARE)/fish/vendor_completions.d/scree.fish'

within = $(foreach name,$(2),'$(1)/$(name)')

uninstall:
	rm -f '$(TO_BIN)/scree' $(call within,$(TO_INCLUDE),$(notdir $(HEADERS))) \
	    $(call within,$(TO_LIB),libscree.a libscree.so $(SONAME) libscree.so.$(VERSION) pkgconfig/scree.pc) \
	    $(call within,$(TO_SHARE)/doc/scree,$(notdir $(PAGES)) $(PICTURES:share/doc/%=%)) \
	    $(call within,$(TO_SHARE),man/man1/scree.1 bash-completion/completions/scree zsh/site-functions/_scree) \
	    '$(TO_SHARE)/fish/vendor_completions.d/scree.fish'
	for folder in '$(TO_INCLUDE)' '$(TO_SHARE)/doc/scree/pictures' '$(TO_SHARE)/doc/scree'; do \
	    [ ! -d "$$folder" ] || rmdir --ignore-fail-on-non-empty "$$folder"; done

# Debian has no static ISA-L, so one file is compiled again for zlib. The linker's warnings are about name lookups and
# dlopen, which a static program cannot count on and scree does not need.
$(BUILD)/scree-static: $(PROGRAM_OBJECTS) $(filter-out %/compress.o,$(LIBRARY_OBJECTS)) \
    src/lib/format/support/compress.c
	@$(SAY) "  LINK  $@"
	@$(COMPILE) $(INCLUDES_src/lib) -USCREE_HAVE_ISAL $(LDFLAGS) -static -s -o $@ $^ $(STATIC_LIBRARIES) \
	    2>$@.log || { cat $@.log; false; }

STATIC_UV = $(if $(shell $(PKG_CONFIG) --exists libuv-static && echo yes),libuv-static,libuv)
STATIC_LIBRARIES = $(call libs,--static $(filter-out libisal libuv,$(PROGRAM_NEEDS)) $(STATIC_UV))
DIST := $(BUILD)/dist

dist:
	$(call packages,build dist)
	rm -rf $(DIST)
	@$(AGAIN) -s install $(BUILD)/scree-static DESTDIR=$(DIST)/root PREFIX=/usr LIBDIR=/usr/lib/$$($(CC) -print-multiarch)
	share/packaging/deb $(DIST)/root $(VERSION) $(DIST)
	rm -r $(DIST)/root
	cp $(BUILD)/scree-static $(DIST)/scree-$(VERSION)-linux-$(MACHINE)
