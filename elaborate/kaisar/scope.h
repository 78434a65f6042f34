/* Where a proof stands: the goal, and all the names that a step may use. */
#ifndef KAISAR_SCOPE_H
#define KAISAR_SCOPE_H

#include "kaisar/kaisar.h"
#include "kaisar/survey.h"
#include "kaisar/trie.h"

/* What all branches of one proof share. */
typedef struct {
  const Search *search;
  const Entry *entry;
  Derivation *derivation;
  Survey survey;
  uint32_t users_exprs; /* a variable with a greater id is a generated one */
  Map ghosts;           /* from a variable's id to its Ghost; see trace.h */
  Map first_values;     /* from a variable's id to the ghost of the value that it starts with */
  Map captions;         /* what messages have called the values that have no name */
  Map fact_lines, state_lines; /* from a name's symbol to the last line that gave the name */
  Failures failures;
  bool out_of_time;
} Elaborator;

/* How the user's variables map to the sequent's in one state; see trace.h. */
typedef struct {
  Trie slots;     /* from a variable of the sequent */
  Trie spellings; /* from a name to the variable of the sequent, where the two differ */
  Set introduced; /* the names that steps have given a meaning */
} Trace;

typedef struct NamedState NamedState;
struct NamedState {
  const char *name;
  Trace trace;
  const Expr *goal; /* at the time */
  Set unknown;      /* names whose value in this state is lost; see steps/after.c */
  const NamedState *earlier;
};

/* A formula of the sequent that has a name, or that is set aside. */
typedef struct {
  const char *name;
  Label label;   /* 0 if the step that was to give it failed */
  Label ends[2]; /* of the domain fact of `solve`: its instances at both ends */
  bool aside;    /* it says nothing new, so only a step that asks for it gets it */
} Fact;

typedef VECTOR(Label) Labels;

/* A value: a copy is a branch of the proof, and assigning it back undoes steps. */
typedef struct {
  Elaborator *shared;
  Pool *pool;
  Arena *arena;
  const ProofStep *step; /* the one being followed */

  Goal *goal; /* NULL once it is closed */
  Label at;   /* the formula on the right that steps work on */

  Trace trace;
  const NamedState *newest_state;
  bool focused;                 /* `focus` has left the formula that the block began with */
  const NamedState *at_focus;   /* the newest state then */
  Trie states, facts, bindings; /* by symbol */
  Trie labels;                  /* from labels to Facts */
  Label first_assumption;
  const struct Chain *chain; /* the invariants so far, until `finally` */
  bool lacks_fact;           /* a fact is missing through an error that has been reported */
  bool of_derivative;        /* the goal comes from dI, so the user cannot know how it is spelled */
} Scope;

/* The key of a name in the tables of a scope. */
uint32_t scope_symbol(const Scope *scope, const char *name);

const Expr *scope_formula(const Scope *scope);
/* Goes on with the goal. If that is NULL, reports that a rule did not apply, and returns false. */
bool scope_advance(Scope *scope, Goal *goal);
/* A branch that proves the formula at `at` of a goal, outside any chain of invariants. */
Scope scope_branch(const Scope *scope, Goal *goal, Label at);
/* Makes the step the current one, for messages and for the derivation's notes. */
void scope_enter(Scope *scope, const ProofStep *step);

/* Without a name, the fact is only noted under its label. */
void scope_add_fact(Scope *scope, Fact fact);
void scope_name_fact(Scope *scope, Name name, Label label);
/* Lets later steps that need the fact pass in silence. Returns true, for the proof to go on. */
bool scope_lose_fact(Scope *scope, Name name);
const Fact *scope_fact(const Scope *scope, const char *name);
void scope_set_aside(Scope *scope, Label label);
bool scope_is_aside(const Scope *scope, Label label);

void scope_add_state(Scope *scope, NamedState state);
const NamedState *scope_state(const Scope *scope, const char *name);

#endif
