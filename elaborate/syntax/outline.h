/* The layout of one file: its entries, imports and separate proofs, before names have a meaning. */
#ifndef SYNTAX_OUTLINE_H
#define SYNTAX_OUTLINE_H

#include "syntax/declare.h"

typedef enum { ITEM_ENTRY, ITEM_PROOF, ITEM_IMPORT } ItemKind;

/* The SharedDefinitions so far. */
typedef struct {
  Symbols symbols;
  Diagnostic fault; /* NULL message if there is none, here and below */
} Shared;

typedef struct {
  ItemKind kind;
  Name name; /* of an entry, or the path of an import; NULL text if there is none */
  Position start;
  const char *text;
  size_t length;
  Diagnostic fault;

  Shared shared;
  Symbols symbols;
  const Node *problem;
  Position problem_start;
  /* At the word `Proof`, or NULL. Steps are parsed later, once the entry's names are known. */
  const Parser *proof;
} Item;

typedef struct {
  VECTOR(Item) items;
  Diagnostics faults; /* those that belong to no entry or proof */
} Outline;

Outline outline_parse(Arena *arena, const Source *source);

#endif
