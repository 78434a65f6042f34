/* Reading a .kaisar or .kyx file into its entries. */
#ifndef SYNTAX_ARCHIVE_H
#define SYNTAX_ARCHIVE_H

#include "logic/expr.h"
#include "support/source.h"

typedef enum {
  ENTRY_READY,
  ENTRY_UNSUPPORTED, /* well formed, but outside the logic */
  ENTRY_ERROR,       /* a syntax error, or a fault in its names or definitions */
} EntryState;

typedef struct {
  const char *name;   /* valid UTF-8 that XML can hold: not empty, at most 1000 bytes, and unique */
  Diagnostics faults; /* at least one unless the entry is ready */
  EntryState state;
  bool has_declarations;

  Position position;         /* where the theorem's formula starts */
  const Expr *theorem;       /* with definitions expanded; NULL unless the entry is ready */
  const struct Block *proof; /* NULL if there is none; see syntax/proof.h */

  /* Without declarations every name is a variable, and `variables` has those of the theorem. The
     parser has checked the theorem against these; the steps of the proof are not checked. */
  Set variables, constants;
  VECTOR(const char *) definitions; /* the names of those that have a body */

  /* The text that goes into the certificate: the entry, or the Proof block of an imported one. */
  Position excerpt_start;
  const char *excerpt;
} Entry;

typedef struct {
  VECTOR(Entry) entries;
  /* What is wrong with the file as a whole, or between its entries. Not empty if there is no
     entry: the file cannot be read, is empty, or is not an archive. */
  Diagnostics faults;
} Archive;

/* The path "-" is standard input. Everything returned lives in the pool's arena. */
Archive archive_read(Pool *pool, const char *path);
/* The same for bytes at hand. Imports are looked for beside `path`. */
Archive archive_parse(Pool *pool, const char *path, const char *bytes, size_t length);

#endif
