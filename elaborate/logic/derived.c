/* Rules that are derived from the primitive ones without any search. */
#include "logic/derived.h"

#include "logic/substitute.h"

Goal *derive_negation(Goal *goal, Label at) {
  return derive_next(goal, goal_on_right(goal, at) ? RULE_NOT_RIGHT : RULE_NOT_LEFT, at);
}

Goal *derive_to_box(Goal *goal, Label at) {
  return derive_negation(derive_next(goal, RULE_DUAL, at), at);
}

Goal *derive_move(Goal *goal, Label from, Label to) {
  goal = derive_next(goal, RULE_WEAKEN, to);
  goal = derive(goal, (Step){.rule = RULE_COPY, .at = from, .as = {to}}).first;
  return derive_next(goal, RULE_WEAKEN, from);
}

Premises derive_exchange(Goal *goal, Label at, const Expr *formula) {
  const Premises cut = derive_cut(goal, formula);
  const bool right = goal_on_right(goal, at);
  Goal *exchanged = derive_move(right ? cut.first : cut.second, cut.added, at);
  return (Premises){cut.applied, exchanged, right ? cut.second : cut.first, NULL, cut.added, 0};
}

bool derive_meet(Goal *goal, Label a, Label b) {
  return goal_on_right(goal, a) ? derive_id(goal, b, a) : derive_id(goal, a, b);
}

/* The goal that a derived rule leaves if all went well. Otherwise undoes the rule. */
static Goal *settle(Goal *start, Goal *left, bool closed) {
  if (left && closed) return left;
  if (start) goal_reset(start);
  return NULL;
}

Goal *derive_open(Goal *goal, Label at, const Expr *ghost) {
  const Expr *formula = goal_expr(goal, at);
  if (!formula || (formula->kind != EXPR_FORALL && formula->kind != EXPR_EXISTS)) return NULL;
  const Expr *x = formula->part[0];
  if (!ghost && set_has(goal->ever_free, x->index)) ghost = expr_fresh(goal_pool(goal), x->name);
  const Rule rule = goal_on_right(goal, at) ? RULE_FORALL_RIGHT : RULE_EXISTS_LEFT;
  return derive(goal, (Step){.rule = rule, .at = at, .ghost = ghost}).first;
}

/* Gives a fresh name to a variable that the formula mentions but does not have free. */
static Goal *derive_rename_bound(Goal *goal, Label at, const Expr *variable) {
  const Expr *formula = goal_expr(goal, at);
  if (!formula || expr_has_free(formula, variable)) return NULL;
  const Expr *ghost = expr_fresh(goal_pool(goal), variable->name);
  const Premises twin = derive(goal, (Step){.rule = RULE_GHOST, .ghost = ghost, .term = variable});
  goal = derive(twin.first, (Step){.rule = RULE_SWAP, .at = at, .with = twin.added}).first;
  return goal_forget(goal, twin.added);
}

Goal *derive_instance(Goal *goal, Label at, const Expr *term) {
  const Expr *formula = goal_expr(goal, at);
  if (!formula || formula->kind != (goal_on_right(goal, at) ? EXPR_EXISTS : EXPR_FORALL))
    return NULL;
  Pool *pool = goal_pool(goal);
  if (!expr_substitute(pool, formula->part[1], formula->part[0], term)) {
    FOR_EACH_MEMBER (index, term->free)
      if (set_has(formula->mentioned, index) && !set_has(formula->free, index) &&
          index != formula->part[0]->index)
        goal = derive_rename_bound(goal, at, pool_variable(pool, index));
  }
  const Rule rule = goal_on_right(goal, at) ? RULE_EXISTS_RIGHT : RULE_FORALL_LEFT;
  goal = derive(goal, (Step){.rule = rule, .at = at, .term = term}).first;
  Goal *substituted = derive_next(goal, RULE_ASSIGN, at);
  return substituted ? substituted : goal;
}

static bool assigns(const Expr *formula) {
  return formula && expr_is_modality(formula) && formula->part[0]->kind == EXPR_ASSIGN;
}

Goal *derive_substitution(Goal *goal, Label at) {
  const Expr *formula = goal_expr(goal, at);
  if (!assigns(formula)) return NULL;
  if (formula->kind == EXPR_BOX) return derive_next(goal, RULE_ASSIGN, at);
  Goal *box = derive_to_box(goal, at);
  return settle(goal, derive_negation(derive_next(box, RULE_ASSIGN, at), at), true);
}

Premises derive_both(Goal *goal, Label first, Label second) {
  if (!goal) return (Premises){0};
  Pool *pool = goal_pool(goal);
  const Expr *box = goal_expr(goal, first);
  const Expr *both = expr_make(pool, EXPR_AND, box->part[1], goal_expr(goal, second)->part[1]);
  const Premises cut = derive_cut(goal, expr_with_part(pool, box, 1, both));
  const Premises halves =
      derive_at(derive_next(cut.first, RULE_SPLIT, cut.added), RULE_AND_RIGHT, cut.added);
  if (!derive_id(halves.first, first, cut.added) || !derive_id(halves.second, second, cut.added))
    return (Premises){0};
  return (Premises){.applied = true, .first = cut.second, .added = cut.added};
}

/* An assignment has a run, and no run ends in φ & !φ. */
bool derive_one_run(Goal *goal, Label holds, Label fails) {
  if (!goal) return false;
  if (goal_expr(goal, fails)->kind == EXPR_NOT)
    return derive_id(derive_negation(goal, fails), holds, fails);
  Pool *pool = goal_pool(goal);
  const Expr *box = goal_expr(goal, holds);
  const Premises both = derive_both(goal, holds, fails);
  const Premises none = derive_cut(both.first, expr_with_part(pool, box, 1, expr_false(pool)));
  const Step mono = {.rule = RULE_MONO, .at = none.added, .with = both.added};
  const Premises parts = derive_at(derive(none.first, mono).first, RULE_AND_LEFT, both.added);
  Goal *runs = derive_next(none.second, RULE_ASSIGN, none.added);
  return derive_one_run(parts.first, both.added, parts.added) &&
         derive_at(runs, RULE_FALSE_LEFT, none.added).applied;
}

/* [x:=θ]φ on the left is [x:=θ]!φ on the right. */
static Premises equation_on_left(Goal *goal, Label at, const Expr *ghost) {
  Pool *pool = goal_pool(goal);
  const Expr *box = goal_expr(goal, at);
  const Expr *opposite = expr_make(pool, EXPR_NOT, box->part[1], NULL);
  const Premises cut = derive_cut(goal, expr_with_part(pool, box, 1, opposite));
  /* Weakening spares the verifier the renaming of the whole program. */
  Premises result = derive(derive_next(cut.first, RULE_WEAKEN, at),
                           (Step){.rule = RULE_ASSIGN_EQ, .at = cut.added, .ghost = ghost});
  Goal *left = derive_negation(result.first, cut.added);
  left = derive(left, (Step){.rule = RULE_COPY, .at = cut.added, .as = {at}}).first;
  left = derive_next(left, RULE_WEAKEN, cut.added);
  result.first = settle(goal, left, derive_one_run(cut.second, at, cut.added));
  return result.first ? result : (Premises){0};
}

Premises derive_equation(Goal *goal, Label at, const Expr *ghost) {
  const Expr *formula = goal_expr(goal, at);
  if (!assigns(formula)) return (Premises){0};
  if (formula->kind == EXPR_DIAMOND) {
    Premises result = derive_equation(derive_to_box(goal, at), at, ghost);
    result.first = settle(goal, derive_negation(result.first, at), true);
    return result;
  }
  if (!goal_on_right(goal, at)) return equation_on_left(goal, at, ghost);
  return derive(goal, (Step){.rule = RULE_ASSIGN_EQ, .at = at, .ghost = ghost});
}

Goal *derive_assignment(Goal *goal, Label at) {
  const Expr *formula = goal_expr(goal, at);
  if (!assigns(formula)) return NULL;
  Goal *substituted = derive_substitution(goal, at);
  if (substituted) return substituted;
  const Expr *ghost = expr_fresh(goal_pool(goal), formula->part[0]->part[0]->name);
  return derive_equation(goal, at, ghost).first;
}

/* The formula after `count` uses of `assign`, or NULL. */
static const Expr *run_assignments(Pool *pool, const Expr *formula, size_t count) {
  for (size_t i = 0; i < count; i++) {
    if (!assigns(formula)) return NULL;
    const Expr *assignment = formula->part[0];
    formula = expr_substitute(pool, formula->part[1], assignment->part[0], assignment->part[1]);
  }
  return formula;
}

/* The formula with the `count` assignments that follow its first `skipped` ones run, or NULL. */
static const Expr *run_inner(Pool *pool, const Expr *formula, size_t skipped, size_t count) {
  if (skipped == 0) return run_assignments(pool, formula, count);
  if (!assigns(formula)) return NULL;
  const Expr *inner = run_inner(pool, formula->part[1], skipped - 1, count);
  return inner ? expr_with_part(pool, formula, 1, inner) : NULL;
}

const Expr *parallel_result(Pool *pool, const Expr *formula, size_t count) {
  return run_assignments(pool, run_inner(pool, formula, count, count), count);
}

static Goal *assign_times(Goal *goal, Label at, size_t count) {
  for (size_t i = 0; i < count; i++) goal = derive_next(goal, RULE_ASSIGN, at);
  return goal;
}

Goal *derive_parallel(Goal *goal, Label at, size_t count) {
  const Expr *formula = goal_expr(goal, at);
  if (!formula) return NULL;
  Pool *pool = goal_pool(goal);
  const Expr *result = parallel_result(pool, formula, count);
  if (!result) return NULL;
  if (run_assignments(pool, formula, 2 * count) == result) return assign_times(goal, at, 2 * count);

  /* An Xᵢ would be captured by an xⱼ := yⱼ, so run those first, under the others. */
  const Premises cut = derive_exchange(goal, at, run_inner(pool, formula, count, count));
  const bool right = goal_on_right(goal, at);
  const Step mono = {
      .rule = RULE_MONO, .at = right ? at : cut.added, .with = right ? cut.added : at};
  Goal *inside = cut.second;
  for (size_t i = 0; i < count; i++) inside = derive(inside, mono).first;
  const bool closed = derive_meet(assign_times(inside, at, count), at, cut.added);
  return settle(goal, assign_times(cut.first, at, count), closed);
}

Premises derive_differential_cut(Goal *goal, Label at, const Expr *cut) {
  const Expr *box = goal_expr(goal, at);
  if (!box || box->kind != EXPR_BOX || box->part[0]->kind != EXPR_ODE) return (Premises){0};
  const Expr *domain = expr_make(goal_pool(goal), EXPR_AND, box->part[0]->part[1], cut);
  Premises result = derive(goal, (Step){.rule = RULE_DC, .at = at, .formula = domain});
  const Premises halves = derive_at(derive_next(result.first, RULE_SPLIT, at), RULE_AND_RIGHT, at);
  const Premises inside = derive_at(halves.first, RULE_DW, at);
  result.first = settle(goal, halves.second, derive_id(inside.first, inside.added, at));
  return result.first ? result : (Premises){0};
}

Premises derive_through(Goal *goal, Label at, const Expr *middle) {
  const Expr *modality = goal_expr(goal, at);
  if (!modality || !expr_is_modality(modality) || !goal_on_right(goal, at)) return (Premises){0};
  Premises result = derive_exchange(goal, at, expr_with_part(goal_pool(goal), modality, 1, middle));
  result.second =
      derive(result.second, (Step){.rule = RULE_MONO, .at = at, .with = result.added}).first;
  return settle(goal, result.second, true) ? result : (Premises){0};
}

/* Closes u = v on the right from u = a, v = b and a = b (or b = a, if `backwards`). */
static bool equal_ghosts(Goal *goal, Label claim, const Label facts[3], bool backwards) {
  if (!goal) return false;
  Pool *pool = goal_pool(goal);
  const Expr *equation = goal_expr(goal, claim);
  const Expr *gap = expr_make(pool, EXPR_SUBTRACT, equation->part[0], equation->part[1]);
  const char *const weights[] = {"-1", "1", backwards ? "1" : "-1"};
  Witness *witness = witness_new(pool);
  LineNumber lines[4] = {witness_fact(witness, claim)};
  for (size_t i = 0; i < 3; i++)
    lines[i + 1] = witness_multiple_term(witness, witness_fact(witness, facts[i]), weights[i], gap);
  witness_sum(witness, lines, NULL, COUNT_OF(lines));
  return derive_arith(goal, witness);
}

/* With F(a) at `at`: shows [u:=a][v:=b](F(u) <-> F(v)) by naming a and b and swapping the names. */
static bool prove_congruence(Goal *goal, Label lemma, Label equation, bool backwards) {
  Label facts[3] = {0, 0, equation};
  const Expr *names[2] = {NULL, NULL};
  for (size_t i = 0; i < 2; i++) {
    const Expr *box = goal_expr(goal, lemma);
    if (!box) return false;
    names[i] = box->part[0]->part[0];
    const Premises named = derive_equation(goal, lemma, goal_spare_ghost(goal));
    facts[i] = named.added;
    goal = named.first;
  }
  if (!goal) return false;
  const Premises same =
      derive_cut(goal, expr_make(goal_pool(goal), EXPR_EQUAL, names[0], names[1]));
  const Premises assumed = derive_at(same.second, RULE_IMPLIES_RIGHT, lemma);
  const Step swap = {.rule = RULE_SWAP, .at = lemma, .with = same.added};
  return equal_ghosts(same.first, same.added, facts, backwards) &&
         derive_id(derive(assumed.first, swap).first, assumed.added, lemma);
}

Goal *derive_rewrite(Goal *goal, Label at, Label equation, bool backwards) {
  const Expr *formula = goal_expr(goal, at);
  const Expr *equal = goal_expr(goal, equation);
  if (!formula || !equal || equal->kind != EXPR_EQUAL) return NULL;
  Pool *pool = goal_pool(goal);
  const bool right = goal_on_right(goal, at);
  const Expr *terms[2] = {equal->part[backwards], equal->part[!backwards]};
  if (terms[0]->kind == EXPR_VARIABLE && !expr_substitute(pool, formula, terms[0], terms[1]))
    return NULL;

  /* The lemma is [u:=a][v:=b](F(u) -> F(v)), with the implication reversed on the right. */
  const Expr *names[2];
  const Expr *versions[2];
  for (size_t i = 0; i < 2; i++) {
    names[i] = expr_fresh(pool, "side");
    versions[i] = terms[0]->kind == EXPR_VARIABLE
                      ? expr_substitute(pool, formula, terms[0], names[i])
                      : expr_replace(pool, formula, &terms[0], &names[i], 1);
  }
  const Expr *lemma = expr_make(pool, EXPR_IMPLIES, versions[right], versions[!right]);
  for (size_t i = 2; i-- > 0;)
    lemma = expr_make(pool, EXPR_BOX, expr_make(pool, EXPR_ASSIGN, names[i], terms[i]), lemma);
  const Premises cut = derive_cut(goal, lemma);
  const Premises used =
      derive_at(assign_times(cut.second, cut.added, 2), RULE_IMPLIES_LEFT, cut.added);
  const bool closed = derive_meet(right ? used.second : used.first, at, cut.added) &&
                      prove_congruence(cut.first, cut.added, equation, backwards);
  return settle(goal, derive_move(right ? used.first : used.second, cut.added, at), closed);
}
