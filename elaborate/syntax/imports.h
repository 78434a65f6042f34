/* Which entries a file has: its own, and those that it imports and proves. */
#ifndef SYNTAX_IMPORTS_H
#define SYNTAX_IMPORTS_H

#include "syntax/outline.h"

enum { MAX_IMPORT_DEPTH = 32 };

typedef struct {
  const Item *model; /* the entry; NULL if a proof names none */
  const Item *proof; /* a separate proof, or NULL */
  Diagnostic fault;  /* why the proof has no entry */
} Member;

typedef struct {
  VECTOR(Member) members; /* in the order of the text */
  Diagnostics faults;
} Contents;

Contents contents_read(Arena *arena, const Source *source);
/* The name as it was written, or the file's for an entry without a header. */
const char *member_name(Arena *arena, const Member *member);

#endif
