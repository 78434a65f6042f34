/* What a refutation has to find becomes statements: a diamond its program, ∃ an assignment, | a
   choice. What has to hold whatever happens becomes a test. */
#include "auto/refute/script.h"

#include "auto/ode/claim.h"
#include "auto/solve.h"
#include "logic/derivative.h"
#include "syntax/print.h"

enum { MOST_DERIVATIVES = 3 };

typedef struct {
  Pool *pool;
  Map *remarks;
  Map done;
} Writer;

static const Expr *test_of(Pool *pool, const Expr *formula) {
  return expr_make(pool, EXPR_TEST, formula, NULL);
}

static const Expr *then(Pool *pool, const Expr *first, const Expr *second) {
  return first && second ? expr_make(pool, EXPR_SEQUENCE, first, second) : NULL;
}

static const Expr *either(Pool *pool, const Expr *first, const Expr *second) {
  if (!first || !second) return first ? first : second;
  return expr_make(pool, EXPR_CHOICE, first, second);
}

/* Enough for a comparison to hold for all times just after the start. Along a solution, which is
   analytic, a polynomial then has the sign of the first of its derivatives that is not 0. */
static const Expr *comparison_just_after(Pool *pool, Claim claim, const Expr *ode,
                                         int derivatives) {
  const Expr *now = compare_to_zero(pool, claim.term, claim.relation);
  if (expr_opaque_over(claim.term, ode->may_bind)) return expr_false(pool);
  const Claim rate = {lie_derivative(pool, claim.term, ode), claim.relation};
  if (term_is_zero(pool, rate.term)) return now;
  if (claim.relation == EXPR_EQUAL) return expr_false(pool);
  const ExprKind strict = claim.relation == EXPR_NOT_EQUAL ? EXPR_NOT_EQUAL : EXPR_GREATER;
  const Expr *clearly = compare_to_zero(pool, claim.term, strict);
  if (derivatives == 0) return clearly;
  const Expr *leaving = expr_make(pool, EXPR_AND, compare_to_zero(pool, claim.term, EXPR_EQUAL),
                                  comparison_just_after(pool, rate, ode, derivatives - 1));
  return expr_make(pool, EXPR_OR, clearly, leaving);
}

static const Expr *just_after(Pool *pool, const Expr *formula, const Expr *ode) {
  if (!set_meets(formula->free, ode->may_bind)) return formula;
  if (expr_is_comparison(formula))
    return comparison_just_after(pool, claim_of(pool, formula), ode, MOST_DERIVATIVES);
  if (formula->kind != EXPR_AND && formula->kind != EXPR_OR) return expr_false(pool);
  return expr_make(pool, formula->kind, just_after(pool, formula->part[0], ode),
                   just_after(pool, formula->part[1], ode));
}

/* A polynomial ODE has a solution for a while. The test says that this stays in the domain at
   first, and meets the formula at once. */
static const Expr *brief_flow(Writer *writer, const Expr *ode, const Expr *formula) {
  Pool *pool = writer->pool;
  if (expr_opaque_over(ode->part[0], ode->may_bind) ||
      ode_solution(pool, ode, fresh_duration(pool), NULL))
    return NULL;
  const Expr *both = formula_normal(pool, expr_make(pool, EXPR_AND, ode->part[1], formula));
  const Expr *test =
      test_of(pool, expr_make(pool, EXPR_AND, ode->part[1], just_after(pool, both, ode)));
  map_put(writer->remarks, test->id,
          arena_format(pool_arena(pool), "%s runs for any short time, after which %s",
                       show_expr(pool, ode), show_expr(pool, formula)));
  return test;
}

/* The runs that end with such a brief flow, or NULL. */
static const Expr *brief_ending(Writer *writer, const Expr *program, const Expr *formula) {
  if (!(program->traits & HAS_ODE)) return NULL;
  Pool *pool = writer->pool;
  const Expr *first = program->part[0];
  switch (program->kind) {
  case EXPR_ODE: return brief_flow(writer, program, formula);
  case EXPR_SEQUENCE: return then(pool, first, brief_ending(writer, program->part[1], formula));
  case EXPR_REPEAT: return then(pool, program, brief_ending(writer, first, formula));
  case EXPR_CHOICE:
    first = brief_ending(writer, first, formula);
    return either(pool, first, brief_ending(writer, program->part[1], formula));
  default: return NULL;
  }
}

/* The program, followed by assignments that put back all that it has changed. */
static const Expr *undone(Writer *writer, const Expr *program) {
  Pool *pool = writer->pool;
  const char *remark = "and again from the state before that:";
  const Set changed = program->may_bind;
  FOR_EACH_MEMBER (index, changed) {
    const Expr *variable = pool_variable(pool, index);
    const Expr *copy = expr_fresh(pool, variable->name);
    const Expr *save = expr_make(pool, EXPR_ASSIGN, copy, variable);
    const Expr *restore = expr_make(pool, EXPR_ASSIGN, variable, copy);
    map_put(writer->remarks, save->id, "");
    map_put(writer->remarks, restore->id, remark);
    remark = "";
    program = then(pool, save, then(pool, program, restore));
  }
  return program;
}

static const Expr *program_for(Writer *writer, const Expr *formula);

static const Expr *program_for_both(Writer *writer, const Expr *a, const Expr *b) {
  const Expr *first = program_for(writer, a);
  const Expr *second = program_for(writer, b);
  if (first->may_bind && !second->may_bind) return then(writer->pool, second, first);
  return then(writer->pool, undone(writer, first), second);
}

static const Expr *compose(Writer *writer, const Expr *formula) {
  Pool *pool = writer->pool;
  if (formula_is_plain(formula)) return test_of(pool, formula);
  if (formula->kind == EXPR_AND)
    return program_for_both(writer, formula->part[0], formula->part[1]);
  if (formula->kind == EXPR_OR) {
    const Expr *first = program_for(writer, formula->part[0]);
    return either(pool, first, program_for(writer, formula->part[1]));
  }
  const bool negated = formula->kind == EXPR_NOT;
  const Expr *core = negated ? formula->part[0] : formula;
  if ((core->kind == EXPR_FORALL || core->kind == EXPR_BOX) != negated)
    return test_of(pool, formula);
  const Expr *after = (negated ? formula_opposite : formula_normal)(pool, core->part[1]);
  const Expr *program =
      expr_is_modality(core) ? core->part[0] : expr_make(pool, EXPR_ANY, core->part[0], NULL);
  const Expr *whole = then(pool, program, program_for(writer, after));
  return either(pool, whole, formula_is_plain(after) ? brief_ending(writer, program, after) : NULL);
}

/* A program that has a run only from states in which the formula, a normal one, holds. */
static const Expr *program_for(Writer *writer, const Expr *formula) {
  const Expr *program = map_get(&writer->done, formula->id);
  if (!program) {
    program = compose(writer, formula);
    map_put(&writer->done, formula->id, program);
  }
  return program;
}

Script script_for(Pool *pool, const Expr *theorem) {
  Script script = {.theorem = theorem, .target = expr_true(pool)};
  Writer writer = {.pool = pool, .remarks = &script.remarks};
  const Expr *program = program_for(&writer, formula_opposite(pool, theorem));
  map_release(&writer.done);
  Exprs statements = {0};
  expr_flatten(pool_arena(pool), &statements, program, EXPR_SEQUENCE);
  const Expr *last = statements.items[statements.count - 1];
  if (statements.count > 1 && last->kind == EXPR_TEST && !map_get(&script.remarks, last->id)) {
    script.target = last->part[0];
    statements.count--;
  }
  script.program = expr_join(pool, EXPR_SEQUENCE, statements.items, statements.count);
  return script;
}
