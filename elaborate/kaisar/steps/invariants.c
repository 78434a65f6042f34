/* The steps inv and finally, for loops and ODEs. */
#include "arith/arith.h"
#include "auto/ode/claim.h"
#include "kaisar/execute.h"
#include "kaisar/expand.h"
#include "kaisar/implicit.h"
#include "kaisar/leaf.h"
#include "kaisar/message.h"
#include "kaisar/steps/domain.h"
#include "kaisar/steps/steps.h"
#include "kaisar/steps/tidy.h"
#include "kaisar/tautology.h"
#include "logic/derivative.h"
#include "logic/derived.h"

static bool is_loop_or_ode_box(const Expr *formula) {
  return is_ode_box(formula) ||
         (formula->kind == EXPR_BOX && formula->part[0]->kind == EXPR_REPEAT);
}

/* Returns the goal's leading loop or ODE, or NULL. */
static const Expr *reach_program(Scope *scope) {
  if (!implicit_until(scope, is_loop_or_ode_box, "a loop or an ODE under a box") ||
      !execute_take_over(scope, scope_formula(scope)->part[0]->may_bind))
    return NULL;
  if (is_ode_box(scope_formula(scope))) chain_start_ode(scope);
  return scope_formula(scope)->part[0];
}

static const char *claim(const Scope *scope, const char *branch) {
  const char *name = scope->step->name.text;
  return arena_format(scope->arena, "`%s` of the invariant%s%s", branch, name ? " " : "",
                      quoted_name(scope, scope->step->name, ""));
}

/* Proves the invariant in the start state, where `earlier` is the conjunction of the chain, and
   leaves it on the left. Returns its label. */
static Label prove_start(Scope *scope, const Chain *chain, Label earlier, const Expr *invariant) {
  const Premises cut = derive_cut(scope->goal, invariant);
  if (!scope_advance(scope, cut.second)) return 0;
  Scope pre = scope_branch(scope, goal_forget(cut.first, scope->at), cut.added);
  chain_name_at_start(&pre, chain, earlier);
  prove_by_block(&pre, scope->step->pre, claim(scope, "Pre"));
  return cut.added;
}

/* With K, that the earlier invariants hold after any number of runs, the loop rule gets K & J: so
   they need not be proved again. Takes `scope` from K & J ⊢ [α](K & J) to their facts ⊢ [α]J. */
static Label unpack_earlier(Scope *scope, const Chain *chain, Label both) {
  const Premises parts = derive_at(scope->goal, RULE_AND_LEFT, both);
  const Premises later =
      derive_at(derive_next(parts.first, RULE_UNFOLD, both), RULE_AND_LEFT, both);
  const Premises halves =
      derive_at(derive_next(later.first, RULE_SPLIT, scope->at), RULE_AND_RIGHT, scope->at);
  const bool kept = derive_id(halves.first, later.added, scope->at);
  scope->goal = kept ? goal_forget(halves.second, later.added) : NULL;
  chain_name_facts(scope, chain, both);
  return parts.added;
}

/* Proves ⊢ [α*](earlier & J), or ⊢ [α*]J for the first invariant. */
static bool prove_loop_invariant(Scope *scope, const Chain *chain, const Expr *invariant) {
  Pool *pool = scope->pool;
  const Label at = scope->at;
  const Expr *loop = scope_formula(scope)->part[0];
  const Label known = chain ? chain->known : 0;
  const Expr *earlier = goal_expr(scope->goal, known);
  const Label start = prove_start(scope, chain, known, invariant);
  if (!start || !execute_depart(scope, loop->may_bind, (Spared){{start, known}})) return false;

  const Expr *kept = chain ? expr_make(pool, EXPR_AND, earlier, invariant) : invariant;
  const Premises rule = derive(scope->goal, (Step){.rule = RULE_LOOP, .at = at, .formula = kept});
  const Expr *at_start[] = {invariant, earlier};
  const Expr *at_end[] = {invariant, chain ? earlier->part[1] : NULL,
                          chain ? expr_make(pool, EXPR_BOX, loop->part[0], earlier) : NULL};
  const bool closed =
      tautology_close(rule.first, (Label[]){at, start, known}, 3,
                      (Exprs){at_start, chain ? 2 : 1, 0}) &&
      tautology_close(rule.third, (Label[]){at, rule.added}, 2, (Exprs){at_end, chain ? 3 : 1, 0});
  Goal *body = closed ? goal_forget(goal_forget(rule.second, start), known) : NULL;
  if (!execute_arrive(scope, loop->may_bind, body)) return false;
  scope_name_fact(scope, scope->step->name,
                  chain ? unpack_earlier(scope, chain, rule.added) : rule.added);
  prove_by_block(scope, scope->step->ind, claim(scope, "Ind"));
  return true;
}

static bool add_loop_invariant(Scope *scope, const Expr *invariant) {
  const Chain *chain = scope->chain;
  const Expr *all = chain ? expr_make(scope->pool, EXPR_AND,
                                      goal_expr(scope->goal, chain->known)->part[1], invariant)
                          : invariant;
  const Premises cut =
      derive_cut(scope->goal, expr_with_part(scope->pool, scope_formula(scope), 1, all));
  if (!scope_advance(scope, chain ? goal_forget(cut.second, chain->known) : cut.second))
    return false;
  Scope side = scope_branch(scope, goal_forget(cut.first, scope->at), cut.added);
  scope_set_aside(scope, cut.added);
  chain_add(scope, scope->step->name.text, cut.added);
  return prove_loop_invariant(&side, chain, invariant);
}

/* `inv n: F by auto` asks for no more than `inv n: F`. */
static bool leaves_induction_to_auto(const ProofStep *step) {
  if (!step->ind) return true;
  if (step->ind != step->pre) return false;
  const Justification *justification = &step->ind->steps.items[0].justification;
  return justification->method == METHOD_AUTO && !justification->has_using;
}

static bool has_derivative(const Scope *scope) {
  const Expr *box = scope_formula(scope);
  return expr_derivative(scope->pool, box->part[1], box->part[0]->part[0]) != NULL;
}

/* From ⊢ [ode]J, with J known at `start`, to dI's condition on its derivative. */
static bool differentiate(Scope *scope, const Chain *chain, Label start) {
  const Set changing = scope_formula(scope)->part[0]->may_bind;
  const Premises rule = derive_at(scope->goal, RULE_DI, scope->at);
  Goal *flow = derive_id(rule.first, start, scope->at) ? goal_forget(rule.second, start) : NULL;
  if (!execute_arrive(scope, changing, flow)) return false;
  chain_name_facts(scope, chain, rule.added);
  tidy_goal(scope);
  scope->of_derivative = true;
  return true;
}

static bool follows_at_once(const Scope *scope, Goal *goal, Label from, Label to) {
  goal = goal_keep_only(goal, (Label[]){from, to}, 2);
  return goal && arith_prove(scope->shared->search, goal, EFFORT_NORMAL).verdict == VERDICT_PROVED;
}

/* Writes the invariant with & and | alone, in the goal and at `start`. */
static void push_negations(Scope *scope, Label start) {
  const Expr *invariant = scope_formula(scope)->part[1];
  if (!formula_is_plain(invariant)) return;
  const Expr *normal = formula_normal(scope->pool, invariant);
  const Premises known = derive_exchange(scope->goal, start, normal);
  const Premises through = derive_through(known.first, scope->at, normal);
  if (follows_at_once(scope, known.second, start, known.added) &&
      follows_at_once(scope, through.second, through.added, scope->at))
    scope->goal = through.first;
}

static void prove_by_derivative(Scope *scope, const Chain *chain, Label start) {
  if (!has_derivative(scope)) push_negations(scope, start);
  if (!has_derivative(scope))
    fail_at(scope, scope->step->value.position,
            "`Ind` needs a derivative, and a formula with a quantifier or a program has none");
  else if (differentiate(scope, chain, start))
    prove_by_block(scope, scope->step->ind, NULL);
}

/* If no rule works, the failure is told by way of dI, whose goal is the one that `Ind` would get.
 */
static void prove_by_any_rule(Scope *scope, const Chain *chain, Label start) {
  const Grounds all = {0};
  Miss miss = leaf_search(scope, &all, PROVER_ODE_INVARIANCE, EFFORT_FULL);
  const Verdict verdict = miss.attempt.verdict;
  if ((verdict == VERDICT_UNKNOWN || verdict == VERDICT_FALSE) && has_derivative(scope) &&
      differentiate(scope, chain, start)) {
    miss = leaf_search(scope, &all, PROVER_ARITHMETIC, EFFORT_NORMAL);
    miss.attempt.advice = "That is the derivative condition, and no other rule for ODEs worked. "
                          "An earlier `inv` or a `Ghost` may help.";
  }
  leaf_report(scope, &all, miss, claim(scope, "Ind"));
}

static bool add_ode_invariant(Scope *scope, const Expr *invariant) {
  const Chain *chain = scope->chain;
  const Set changing = scope_formula(scope)->part[0]->may_bind;
  const Premises cut = derive_differential_cut(scope->goal, scope->at, invariant);
  const Premises inside = assume_domain(cut.first, scope->at);
  if (!scope_advance(scope, inside.first ? cut.second : NULL)) return false;
  Scope side = scope_branch(scope, inside.first, scope->at);
  chain_add(scope, scope->step->name.text, 0);

  const Label start = prove_start(&side, chain, inside.added, invariant);
  side.goal = goal_forget(side.goal, inside.added);
  if (!start || !execute_depart(&side, changing, (Spared){{start}})) return false;
  if (leaves_induction_to_auto(scope->step))
    prove_by_any_rule(&side, chain, start);
  else
    prove_by_derivative(&side, chain, start);
  return true;
}

bool step_inv(Scope *scope) {
  const Expr *program = reach_program(scope);
  if (!program) return false;
  const Expr *invariant =
      expand_for_sequent(scope, &scope->step->value, SORT_FORMULA, program->may_bind);
  if (!invariant) return scope_lose_fact(scope, scope->step->name);
  return program->kind == EXPR_ODE ? add_ode_invariant(scope, invariant)
                                   : add_loop_invariant(scope, invariant);
}

/* Without invariants, all that is known after a loop is what it does not change. */
static void add_trivial_invariant(Scope *scope) {
  const Expr *box = expr_with_part(scope->pool, scope_formula(scope), 1, expr_true(scope->pool));
  const Premises cut = derive_cut(scope->goal, box);
  const Scope side = scope_branch(scope, goal_forget(cut.first, scope->at), cut.added);
  leaf_prove(&side, &(Grounds){.listed = true}, PROVER_AUTO, "the invariant `true`");
  scope->goal = cut.second;
  chain_add(scope, NULL, cut.added);
}

bool step_finally(Scope *scope) {
  const Expr *program = reach_program(scope);
  if (!program) return false;
  if (!scope->chain) add_trivial_invariant(scope);
  const Chain *chain = scope->chain;
  if (!execute_depart(scope, program->may_bind, (Spared){{chain->known}})) return false;
  const Step mono = {.rule = RULE_MONO, .at = scope->at, .with = chain->known};
  const Premises rule =
      chain->known ? derive(scope->goal, mono) : derive_at(scope->goal, RULE_DW, scope->at);
  if (!execute_arrive(scope, program->may_bind, rule.first)) return false;
  chain_name_facts(scope, chain, chain->known ? chain->known : rule.added);
  scope->chain = NULL;
  return true;
}
