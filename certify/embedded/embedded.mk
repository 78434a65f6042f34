# Compiles into `kaisar` the files that reports and bundles are made from.

EMBEDDED := $(sort LICENSE $(wildcard verify/*.[ch] verify/*.md schema/*.md schema/*.xsd \
                                      certify/report/assets/* certify/bundle/assets/*))

$(LIBRARY): $(BUILD)/objects/embedded-files.o

# A folder is newer once a file in it has been removed.
$(BUILD)/embedded-files.c: certify/embedded/embed.sh $(EMBEDDED) $(wildcard verify/ schema/)
	@mkdir -p $(@D)
	@sh $< $(EMBEDDED) >$@

$(BUILD)/objects/embedded-files.o: $(BUILD)/embedded-files.c certify/embedded/embedded.h
	@mkdir -p $(@D)
	@echo "  CC $<"
	@$(CC) $(EXPORTER_FLAGS) $(CPPFLAGS) $(CFLAGS) -c -o $@ $<
