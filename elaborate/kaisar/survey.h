/* What is known of a proof from its text, before any step is followed. */
#ifndef KAISAR_SURVEY_H
#define KAISAR_SURVEY_H

#include "support/map.h"
#include "syntax/archive.h"
#include "syntax/proof.h"

typedef struct {
  Set model;          /* the variables that the theorem has free or that its programs bind */
  Map last_uses;      /* from a variable's index to the place of the last step that names it */
  uint64_t last_step; /* a place */
  bool unfinished;    /* a block ends in a step that closes no goal */
} Survey;

/* Also puts each name that a step introduces into the pool, so that no ghost can take it. */
Survey survey_proof(Pool *pool, const Entry *entry);
void survey_release(Survey *survey);

/* Places compare as the text runs. */
uint64_t place_of(Position position);
/* Whether a step at or after the place names the variable. */
bool survey_named_from(const Survey *survey, const Expr *variable, uint64_t place);
/* For variables in an abbreviation that is read anew wherever it is used. */
void survey_name_for_ever(Survey *survey, Set variables);

/* The variables that the programs anywhere in an expression may bind. */
Set bound_by_programs(Arena *arena, const Expr *expr);

#endif
