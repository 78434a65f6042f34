/* The blocks that declare variables, constants and definitions, and the tables of their names. */
#ifndef SYNTAX_DECLARE_H
#define SYNTAX_DECLARE_H

#include "support/map.h"
#include "syntax/tree.h"

typedef enum {
  SYMBOL_VARIABLE,
  SYMBOL_CONSTANT,
  SYMBOL_DEFINED,
  SYMBOL_UNINTERPRETED, /* a function, predicate or program without a body */
  SYMBOL_IMPLICIT,      /* a function that is defined by an ODE */
  SYMBOL_IMPORTED,      /* from kyx.math; gives way to any other of its name */
} SymbolKind;

typedef struct {
  Name name; /* NULL text if it is unnamed */
  Sort sort;
} Parameter;

typedef struct {
  SymbolKind kind;
  Name name;
  Sort sort;
  VECTOR(Parameter) parameters;
  const Node *body;
} Symbol;

typedef VECTOR(const Symbol *) Symbols;

/* Each reads from after the block's keyword to past its `End.`, and adds to the symbols. */
void parse_definitions(Parser *parser, Symbols *symbols);
void parse_variables(Parser *parser, Symbols *symbols);

/* Symbols by their names. Empty when zeroed; release it with map_release. */
typedef Map SymbolTable;

const Symbol *symbol_find(const SymbolTable *table, const char *name);
/* Adds the symbol, unless its name is taken: then returns the symbol that has it. */
const Symbol *symbol_add(SymbolTable *table, const Symbol *symbol);

/* Whether certificates keep the word from being a variable's name. */
bool is_reserved(const char *name);

#endif
