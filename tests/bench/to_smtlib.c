/* Prints one entry of an archive as SMT-LIB, whether or not kaisar can prove it. */
#include "arith/smtlib.h"
#include "syntax/archive.h"

#include <stdio.h>
#include <string.h>

static bool print_entry(Pool *pool, const Entry *entry) {
  Derivation *derivation = derivation_new(pool, entry->theorem);
  Text script = {0};
  smtlib_write(&script, derivation->root);
  derivation_free(derivation);
  return fputs(text_finish(&script, pool_arena(pool)), stdout) >= 0;
}

int main(int count, char **arguments) {
  if (count != 3) {
    fputs("usage: to_smtlib FILE ENTRY\n", stderr);
    return EXIT_FAILURE;
  }
  Pool *pool = pool_new();
  const Archive archive = archive_read(pool, arguments[1]);
  bool printed = false;
  for (size_t i = 0; i < archive.entries.count; i++) {
    const Entry *entry = &archive.entries.items[i];
    if (entry->theorem && strcmp(entry->name, arguments[2]) == 0)
      printed = print_entry(pool, entry);
  }
  pool_free(pool);
  if (!printed) fprintf(stderr, "to_smtlib: no theorem \"%s\" in %s\n", arguments[2], arguments[1]);
  return printed ? EXIT_SUCCESS : EXIT_FAILURE;
}
