/* The small steps from which the rules for ODEs are derived. */
#include "auto/ode/steps.h"

#include "logic/derived.h"

static Goal *take_apart(Goal *goal, Label at) {
  while (goal && goal_expr(goal, at)->kind == EXPR_AND) {
    const Premises parts = derive_at(goal, RULE_AND_LEFT, at);
    goal = take_apart(parts.first, parts.added);
  }
  return goal;
}

Goal *derive_facts(Goal *goal) {
  if (!goal) return NULL;
  const Sequent *original = &goal->sequent;
  FOR_EACH_FORMULA (formula, original, IN_FACTS) goal = take_apart(goal, formula->label);
  return goal;
}

Label goal_find_fact(const Goal *goal, const Expr *formula) {
  if (!goal) return 0;
  FOR_EACH_FORMULA (fact, &goal->sequent, IN_LEFT)
    if (fact->expr == formula) return fact->label;
  return 0;
}

static bool derive_by_fact(Goal *goal, Label at) {
  return derive_at(goal, RULE_TRUE_RIGHT, at).applied ||
         derive_id(goal, goal_find_fact(goal, goal_expr(goal, at)), at);
}

Goal *derive_past_guards(Goal *goal, Label at) {
  goal = derive_facts(goal);
  while (goal && goal_expr(goal, at)->kind == EXPR_AND) {
    const Premises halves = derive_at(goal, RULE_AND_RIGHT, at);
    goal = derive_by_fact(halves.first, at) ? halves.second : NULL;
  }
  return goal;
}

bool derive_from_facts(Goal *goal, Label at) {
  return derive_by_fact(derive_past_guards(goal, at), at);
}

Premises derive_start(Goal *goal, Label at) {
  const Expr *box = goal_expr(goal, at);
  if (!box) return (Premises){0};
  goal = derive_next(derive_next(goal, RULE_DX, at), RULE_IMPLIES_RIGHT, at);
  Premises result = derive_cut(goal, box->part[1]);
  const Premises halves = derive_at(result.second, RULE_AND_RIGHT, at);
  if (!derive_id(halves.first, result.added, at)) return (Premises){0};
  result.first = goal_forget(result.first, at);
  result.second = halves.second;
  return result;
}

Premises derive_condition(Goal *goal, Label at, const Expr *condition) {
  Premises result = derive(goal, (Step){.rule = RULE_DC, .at = at, .formula = condition});
  result.first = derive_next(result.first, RULE_DW, at);
  return result;
}

Premises derive_ghost(Goal *goal, Label at, const Expr *y, const Expr *slope, const Expr *offset,
                      long start) {
  const Premises larger =
      derive(goal, (Step){.rule = RULE_DG, .at = at, .ghost = y, .slope = slope, .offset = offset});
  if (!derive_from_facts(larger.second, at)) return (Premises){0};
  Pool *pool = goal_pool(goal);
  const Step choose = {.rule = RULE_EXISTS_RIGHT, .at = at, .term = expr_integer(pool, start)};
  return derive_equation(derive(larger.first, choose).first, at, expr_fresh(pool, "unused"));
}

Cases derive_cases(Goal *goal, const Expr *term) {
  const Premises defined = derive(goal, (Step){.rule = RULE_DEFINE, .term = term});
  const Premises cases = derive_at(defined.first, RULE_OR_LEFT, defined.added);
  const Premises first = derive_at(cases.first, RULE_AND_LEFT, defined.added);
  const Step alike = {.rule = RULE_AND_LEFT, .at = defined.added, .as = {first.added}};
  return (Cases){first.first, derive(cases.second, alike).first, defined.added, first.added};
}

Premises derive_cancellation(Goal *goal, const Expr *inverse, Label nonzero) {
  Premises result = derive(goal, (Step){.rule = RULE_DEFINE, .term = inverse});
  const Premises cases = derive_at(result.first, RULE_IMPLIES_LEFT, result.added);
  result.first = cases.second;
  return derive_id(cases.first, nonzero, result.added) ? result : (Premises){0};
}

static LineNumber add_summand(Witness *witness, Summand summand) {
  LineNumber line = summand.fact ? witness_fact(witness, summand.fact) : 0;
  if (summand.other) line = witness_product(witness, line, witness_fact(witness, summand.other));
  if (summand.squared) {
    const LineNumber square = witness_square_term(witness, summand.squared);
    line = line ? witness_product(witness, line, square) : square;
  }
  return summand.factor ? witness_multiple_term(witness, line, "1", summand.factor) : line;
}

bool derive_sum(Goal *goal, const Summand *summands, size_t count) {
  if (!goal) return false;
  Witness *witness = witness_new(goal_pool(goal));
  LineNumber *lines = allocate(count, sizeof *lines);
  for (size_t i = 0; i < count; i++) lines[i] = add_summand(witness, summands[i]);
  witness_sum(witness, lines, NULL, count);
  free(lines);
  return derive_arith(goal, witness);
}
