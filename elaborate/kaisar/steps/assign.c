/* The step assign, for assignments and quantifiers. */
#include "kaisar/execute.h"
#include "kaisar/expand.h"
#include "kaisar/implicit.h"
#include "kaisar/match.h"
#include "kaisar/message.h"
#include "kaisar/steps/steps.h"
#include "kaisar/trace.h"

static bool is_assignment(const Expr *formula) {
  return expr_is_modality(formula) && formula->part[0]->kind == EXPR_ASSIGN;
}

/* The variable that the formula's leading assignment or quantifier binds, or NULL. */
static const Expr *leading_variable(const Expr *formula) {
  if (is_assignment(formula)) return formula->part[0]->part[0];
  return formula->kind == EXPR_FORALL || formula->kind == EXPR_EXISTS ? formula->part[0] : NULL;
}

/* A quantifier that a rule has made, as in the domain of `solve for`, takes any new name. */
static bool answers_to(Scope *scope, const Expr *variable, const Expr *name) {
  if (trace_name(scope, variable) == name) return true;
  if (!trace_is_foreign(scope, variable) || set_has(scope->shared->survey.model, name->index))
    return false;
  trace_spell(scope, name, variable);
  return true;
}

static uint64_t next_place(const Scope *scope) {
  return place_of(scope->step->position) + 1;
}

static bool give_witness(Scope *scope, const Phrase *phrase) {
  const Expr *term = expand_for_sequent(scope, phrase, SORT_TERM, NULL);
  const Step step = {.rule = RULE_EXISTS_RIGHT, .at = scope->at, .term = term};
  return term && scope_advance(scope, derive(scope->goal, step).first) &&
         execute_assignment(scope, next_place(scope));
}

static bool open_quantifier(Scope *scope) {
  const ProofStep *step = scope->step;
  const char *name = step->variable.text;
  const Phrase *witness = step->kind == STEP_ASSIGN ? &step->pattern : &step->value;
  if (scope_formula(scope)->kind == EXPR_FORALL) {
    if (!witness->expr) return execute_any(scope);
    return fail_with_goal(scope, witness->position, NULL,
                          "the goal is about every value of %s, so none can be chosen: write "
                          "`assign %s := *`",
                          name, name);
  }
  if (witness->expr) return give_witness(scope, witness);
  return fail_with_goal(scope, step->position, NULL,
                        "the goal asks for a value of %s: write `assign %s := * with` a term", name,
                        name);
}

static bool fail_other_term(const Scope *scope, const Expr *pattern) {
  const Expr *assignment = scope_formula(scope)->part[0];
  const ProofStep *step = scope->step;
  if (!pattern)
    return fail_with_goal(scope, step->position, NULL, "the program has `%s` here, not `%s := *;`",
                          describe(scope, assignment), step->variable.text);
  return fail_with_goal(scope, step->pattern.position,
                        match_explain(scope, pattern, assignment->part[1]),
                        "the pattern `%s` does not match the assignment `%s`",
                        describe(scope, pattern), describe(scope, assignment));
}

bool step_assign(Scope *scope) {
  const ProofStep *step = scope->step;
  const Expr *name = expr_variable(scope->pool, step->variable.text);
  const Expr *pattern = step->kind == STEP_ASSIGN ? expand_pattern(scope, &step->pattern) : NULL;
  if (step->kind == STEP_ASSIGN && !pattern) return false;
  Scope trial = *scope;
  Scope near_miss = {0};
  const Expr *first = NULL;
  do {
    const Expr *formula = scope_formula(&trial);
    const Expr *variable = leading_variable(formula);
    if (!first) first = variable;
    if (!variable || !answers_to(&trial, variable, name)) continue;
    if (!is_assignment(formula) && !(near_miss.goal && pattern)) {
      *scope = trial;
      return open_quantifier(scope);
    }
    if (is_assignment(formula) && pattern &&
        match_pattern(&trial, pattern, formula->part[0]->part[1])) {
      *scope = trial;
      return execute_assignment(scope, next_place(scope));
    }
    if (!near_miss.goal) near_miss = trial;
  } while (implicit_step(&trial));
  if (near_miss.goal) return fail_other_term(&near_miss, pattern);
  if (!first) return implicit_fail(scope, scope_formula(&trial), "an assignment or a quantifier");
  return fail_with_goal(scope, step->variable.position, NULL, "the goal binds %s here, not %s",
                        trace_name(scope, first)->name, name->name);
}
