/* Failures, told in the user's own words. Each `fail_` function returns false. */
#ifndef KAISAR_MESSAGE_H
#define KAISAR_MESSAGE_H

#include "kaisar/scope.h"
#include "syntax/suggest.h"

/* An expression of the sequent, or a pattern, with nominals in place of ghosts. */
const char *describe(const Scope *scope, const Expr *expr);

/* For a name that means nothing here: that its block has ended, if `lines` has it, or else the
   nearest name. */
const char *unknown_name_ending(const Scope *scope, const Map *lines, const Suggestion *suggestion);

/* A line on a variable of the expression that neither the entry nor a step has, or NULL. It ends
   in the nearest name, or else in `otherwise`. */
const char *remark_on_strangers(const Scope *scope, const Expr *expr, const char *otherwise);

/* With the cause alone. */
bool fail_at(const Scope *scope, Position position, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
/* With the goal and the facts, after the lines in `explanation` unless that is NULL. */
bool fail_with_goal(const Scope *scope, Position position, const char *explanation,
                    const char *format, ...) __attribute__((format(printf, 4, 5)));
/* A primitive rule did not apply. */
bool fail_refused(const Scope *scope);

/* The entry's time is up, so no more steps are checked. */
bool fail_out_of_time(const Scope *scope);

/* A search that did not close its goal. */
typedef struct {
  const char *claim; /* what was to be proved, such as "`room`" */
  Attempt attempt;
  Goal *given;        /* the goal as the search got it; NULL if there was no time for one */
  const char *remark; /* NULL, or lines on the facts that it did not get */
} Miss;

bool fail_search(const Scope *scope, const Miss *miss);

#endif
