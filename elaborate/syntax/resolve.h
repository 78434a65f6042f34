/* From trees to expressions, within one entry: names get their meaning, definitions are expanded,
   and sorts and limits are checked. A fault is recorded, and resolving goes on. */
#ifndef SYNTAX_RESOLVE_H
#define SYNTAX_RESOLVE_H

#include "syntax/archive.h"
#include "syntax/declare.h"

enum { MAX_DEFINITION_DEPTH = 1000 };

/* A quantified variable or a parameter. */
typedef struct Binding {
  const char *name; /* NULL for an unnamed parameter */
  const Expr *value;
  bool is_quantified;
  /* A parameter or a definition would bring a free variable of this name under the quantifier. */
  bool captures_argument, captures_global;
  struct Binding *outer;
} Binding;

/* The theorem, a phrase, or the body of a definition with its arguments. */
typedef struct Frame {
  const Symbol *definition; /* NULL for the first two */
  const Expr *const *arguments;
  Binding *bindings; /* the innermost first */
  Set globals;       /* the entry's variables and constants that it has named so far */
  Set captives;      /* the free variables of arguments, which no program in the body may change */
  bool clashes;      /* a program does change one, or a parameter */
  Map renamed;       /* from a quantifier's node to the variable that it binds instead */
  Position call;
  const struct Frame *caller;
} Frame;

typedef struct {
  Pool *pool;
  Arena *arena;
  Entry *entry;
  SymbolTable own, shared;
  Map expansions; /* by definition and arguments */
  Frame *frame;
  size_t depth, effort; /* the nodes that are being resolved, and all so far */
  size_t reports;       /* the faults so far, repeated ones too */
  bool gave_up;         /* a limit was reached, and all that follows is skipped */
  bool in_hint;
  Map roles; /* without declarations: whether a variable is written `A()`, or assigned to */

  /* In a proof. */
  Phrase *phrase;
  SymbolTable states; /* those named so far */
} Resolver;

/* Enters the entry's declarations, and checks that no name has two. */
Resolver resolver_start(Pool *pool, Entry *entry, const Symbols *own, const Symbols *shared);
/* Adds the definitions of an importing file, for its proof, as far as their names are not taken. */
void resolver_extend(Resolver *resolver, const Symbols *shared);
void resolver_release(Resolver *resolver);

const Expr *resolve_theorem(Resolver *resolver, const Node *node);
/* SORT_OTHER allows any sort, here and below. */
Phrase resolve_phrase(Resolver *resolver, const Node *node, Position position, Sort sort);

/* The entry's own symbol of that name, or else the shared one, or NULL. */
const Symbol *resolver_find(const Resolver *resolver, const char *name);

/* The rest is for the parts of the resolver. Whatever gives an Expr gives one after a fault too. */

const Expr *resolve(Resolver *resolver, const Node *node, Sort sort);
/* The variable that an assignment or ODE changes. */
const Expr *resolve_target(Resolver *resolver, const Node *node);
/* A NODE_NAME, NODE_CALL or NODE_ARGUMENT. */
const Expr *resolve_name(Resolver *resolver, const Node *node, Sort sort);
/* abs, min, max, and the words of patterns. */
bool is_builtin(const char *name);
const Expr *resolve_quantifier(Resolver *resolver, const Node *node);
const Expr *resolve_power(Resolver *resolver, const Node *node);
const Expr *expand_definition(Resolver *resolver, const Symbol *definition, const Node *use);

/* Notes that these variables of the entry are meant, whatever quantifiers are open. */
void note_globals(Resolver *resolver, Set variables);
void note_use(Resolver *resolver, ExprKind kind, const char *name, Position position);
/* Whether the text at hand is that of a proof, and not of a definition that it uses. */
bool allows_patterns(const Resolver *resolver);

/* These return a stand-in that passes for any sort. */
const Expr *resolver_error(Resolver *resolver, Position position, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
/* The format says what is outside the logic. */
const Expr *resolver_unsupported(Resolver *resolver, Position position, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* The message is "WHAT beyond the limit of LIMIT". The rest of the entry is skipped. */
const Expr *resolver_give_up(Resolver *resolver, Position position, const char *what, int limit);
const Expr *stand_in(Resolver *resolver);

/* Adds a fault to an entry. Errors displace what is merely unsupported. */
void entry_fault(Arena *arena, Entry *entry, EntryState state, Diagnostic fault);

#endif
