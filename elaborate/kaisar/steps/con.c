/* The step con: a loop under a diamond, with a variant. */
#include "kaisar/execute.h"
#include "kaisar/expand.h"
#include "kaisar/implicit.h"
#include "kaisar/steps/steps.h"
#include "kaisar/trace.h"
#include "logic/derived.h"
#include "logic/substitute.h"

static bool is_loop_diamond(const Expr *formula) {
  return formula->kind == EXPR_DIAMOND && formula->part[0]->kind == EXPR_REPEAT;
}

/* From <α>[v:=v-1]J to <α>J(v-1), so that v means the same all through `Ind`. */
static Goal *count_down_first(Goal *goal, Label at) {
  const Expr *lowered = goal_expr(goal, at)->part[1];
  const Expr *assignment = lowered->part[0];
  const Expr *plain =
      expr_substitute(goal_pool(goal), lowered->part[1], assignment->part[0], assignment->part[1]);
  if (!plain) return goal;
  const Premises through = derive_through(goal, at, plain);
  const bool closed = derive_id(derive_next(through.second, RULE_ASSIGN, at), through.added, at);
  return closed ? through.first : NULL;
}

static const char *claim(const Scope *scope, const char *branch) {
  return arena_format(scope->arena, "`%s` of the variant", branch);
}

bool step_con(Scope *scope) {
  const ProofStep *step = scope->step;
  if (!implicit_until(scope, is_loop_diamond, "a loop under a diamond") ||
      !execute_take_over(scope, scope_formula(scope)->part[0]->may_bind))
    return false;
  const Set changing = scope_formula(scope)->part[0]->may_bind;
  const Expr *v = trace_introduce(scope, step->variable, "the counter of a variant");
  const Expr *variant = v ? expand_for_sequent(scope, &step->value, SORT_FORMULA, changing) : NULL;
  const Goal *before = scope->goal;
  if (!variant || !execute_depart(scope, changing, (Spared){0})) return false;
  const Premises rule = derive(
      scope->goal, (Step){.rule = RULE_CON, .at = scope->at, .ghost = v, .formula = variant});
  if (!scope_advance(scope, rule.first)) return false;

  Scope pre = *scope;
  execute_return(&pre, changing, before);
  prove_by_block(&pre, step->pre, claim(scope, "Pre"));

  execute_arrive(scope, changing, rule.third);
  scope_name_fact(scope, step->name, rule.added);
  Scope ind = scope_branch(scope, count_down_first(rule.second, scope->at), scope->at);
  prove_by_block(&ind, step->ind, claim(scope, "Ind"));
  Scope post = *scope;
  prove_by_block(&post, step->post, claim(scope, "Post"));
  scope->goal = NULL;
  return true;
}
