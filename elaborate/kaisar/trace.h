/* The values that variables have had.

   A variable of the sequent always has its current value. Each value has a ghost, chosen when the
   value comes to be, which takes the variable's place in the sequent when the variable changes.
   Named states and abbreviations speak of these ghosts from the start, so nothing that a scope
   holds is ever renamed. An expression is *frozen* by putting ghosts for its variables, and
   *thawed* by putting the variables back for those ghosts whose values are still current. */
#ifndef KAISAR_TRACE_H
#define KAISAR_TRACE_H

#include "kaisar/scope.h"

/* What a generated variable stands for. */
typedef struct {
  const Expr *name;     /* the user's variable */
  const Expr *variable; /* the sequent's variable that had this value; NULL if it is no value */
  const Expr *term;     /* frozen: what was assigned, if anything was */
  Label equation;       /* of the state, that says so */
  uint32_t last_line;   /* of the step at which the value stopped being current */
} Ghost;

typedef struct {
  const Expr *value; /* the ghost */
  Label pin;         /* of the equation ghost = variable, once the sequent has both */
  bool replaced;     /* the variable was assigned by substitution, and so has kept its old value */
} Slot;

/* NULL for a user's variable, and for one that a search has made. */
Ghost *trace_ghost(const Scope *scope, const Expr *variable);
bool trace_is_value(const Scope *scope, const Expr *variable);
/* Whether a search or a derived rule has made the variable. */
bool trace_is_foreign(const Scope *scope, const Expr *variable);
/* What the user calls a variable of the sequent, or the one whose value it is. */
const Expr *trace_name(const Scope *scope, const Expr *variable);
/* The variable of the sequent that a name stands for. */
const Expr *trace_spelling(const Trace *trace, const Expr *name);
Slot trace_slot(const Scope *scope, const Trace *trace, const Expr *variable);
/* The ghost of a variable's current value. A ghost is its own. */
const Expr *trace_value(const Scope *scope, const Expr *variable);
/* Whether the ghost's variable in the sequent still has that value. */
bool trace_is_current(const Scope *scope, const Expr *ghost);
/* The newest visible state in which the ghost's variable had that value, or NULL. */
const NamedState *trace_state_of(const Scope *scope, const Expr *ghost);

/* A ghost for a value of the variable. */
const Expr *trace_new_value(const Scope *scope, const Expr *variable);
void trace_set_slot(Scope *scope, const Expr *variable, Slot slot);
/* Notes, for messages and the report, that the variable's current value ends at this step. */
void trace_retire(const Scope *scope, const Expr *variable);
/* From here on the name stands for the variable. */
void trace_spell(Scope *scope, const Expr *name, const Expr *variable);
/* The sequent's variable for a name that a step introduces. NULL, with a failure, if the name is
   not new. `role` says what it is for, such as "a differential ghost". */
const Expr *trace_introduce(Scope *scope, Name name, const char *role);

/* `expr` with `to` for each free `from`, or NULL if there is no way round a binder. */
const Expr *rename_free(Pool *pool, const Expr *expr, const Expr *from, const Expr *to);
/* `expr` with the ghost for the variable. */
const Expr *freeze_variable(Pool *pool, const Expr *expr, const Expr *variable, const Expr *ghost);
/* Freezes all but the variables in `except`. */
const Expr *trace_freeze(const Scope *scope, const Expr *expr, Set except);
/* Thaws all but the values of the variables in `changing`, and those that a binder would capture.
   Their ghosts are pinned instead. */
const Expr *trace_thaw(Scope *scope, const Expr *expr, Set changing);
/* Adds the equation ghost = variable to the sequent, unless it is there. */
void trace_pin(Scope *scope, const Expr *variable);

#endif
