/* The definition of abs, min or max has two cases. But max(a, b) is at least a and at least b in
   both, and where only its being large matters, those two bounds say all and need no cases. */
#include "arith/cases/opaque.h"

#include "logic/rules.h"

enum { MOST_TO_RELATE = 6 };

static Branch witness_branch(Arena *plans, Pool *pool, Literal claim, const Expr *conjunction,
                             bool attained) {
  const Literal condition = literal_of(conjunction->part[0], false);
  const Literal value = literal_of(conjunction->part[1], false);
  const Expr *term = conjunction->part[1]->part[0];
  Witness *witness = witness_new(pool);
  LineNumber lines[3] = {witness_fact(witness, claim), witness_fact(witness, value)};
  if (term->kind == EXPR_MIN)
    lines[1] = witness_multiple_term(witness, lines[1], "-1", expr_integer(pool, 1));
  if (!attained) lines[2] = witness_fact(witness, condition);
  const fmpq weights[] = {{1, 1}, {1, 1}, {term->kind == EXPR_ABS ? 2 : 1, 1}};
  witness_sum(witness, lines, weights, attained ? 2 : 3);
  const Literal both = literal_of(conjunction, false);
  const Branch parts = {plan_witness(plans, witness), {condition, value}};
  return (Branch){plan_new(plans, (Move){.rule = RULE_AND_LEFT, .at = both}, parts, (Branch){0}),
                  {both}};
}

/* Proves that the term is beyond the value that it has in one of its cases. */
static const Plan *prove_bound(Arena *plans, Pool *pool, const Expr *term, Literal bound) {
  const Expr *definition = rule_definition(pool, term);
  const Literal cases = literal_of(definition, false);
  Branch branches[2];
  for (size_t i = 0; i < 2; i++) {
    const Expr *value = definition->part[i]->part[1]->part[1];
    branches[i] = witness_branch(plans, pool, literal_opposite(bound), definition->part[i],
                                 value == literal_formula(pool, bound)->part[1]);
  }
  const Move split = {.rule = RULE_OR_LEFT, .at = cases};
  const Branch defined = {plan_new(plans, split, branches[0], branches[1]), {cases}};
  return plan_new(plans, (Move){.rule = RULE_DEFINE, .argument = term}, defined, (Branch){0});
}

/* `raised` says whether the branch needs a lower bound on the atom, or else an upper one. */
static void define_atom(Tableau *tableau, const Expr *term, bool raised, bool from_goal) {
  Pool *pool = tableau->means.pool;
  const Expr *definition = rule_definition(pool, term);
  Inference inference = {
      {.rule = RULE_DEFINE, .argument = term}, {literal_of(definition, false)}, NULL};
  if (definition->kind != EXPR_OR || raised == (term->kind == EXPR_MIN)) {
    tableau_infer(tableau, inference, from_goal);
    return;
  }
  inference.lemma = prove_bound;
  for (size_t i = 0; i < 2; i++) {
    const Expr *value = definition->part[i]->part[1]->part[1];
    const ExprKind beyond = raised ? EXPR_GREATER_EQUAL : EXPR_LESS_EQUAL;
    inference.added[0] = literal_of(expr_make(pool, beyond, term, value), false);
    tableau_infer(tableau, inference, from_goal);
  }
}

void define_opaque_atoms(Tableau *tableau, const Comparison *comparison, bool from_goal) {
  const Pool *pool = tableau->means.pool;
  FOR_EACH_MEMBER (id, comparison->raised)
    define_atom(tableau, pool_expr(pool, id), true, from_goal);
  FOR_EACH_MEMBER (id, comparison->lowered)
    define_atom(tableau, pool_expr(pool, id), false, from_goal);
}

static const Plan *prove_congruence(Arena *plans, Pool *pool, const Expr *term, Literal lemma) {
  (void)pool;
  (void)term;
  const Move move = {.rule = RULE_ASSIGN_EQ, .at = literal_opposite(lemma)};
  return plan_new(plans, move, (Branch){0}, (Branch){0});
}

static void relate(Tableau *tableau, const Expr *a, const Expr *b) {
  if (a->kind != b->kind || a->index != b->index) return;
  if (a->depth < b->depth) {
    relate(tableau, b, a);
    return;
  }
  Pool *pool = tableau->means.pool;
  const Expr *arguments = expr_make(pool, EXPR_EQUAL, a->part[0], b->part[0]);
  const Expr *lemma = expr_make(pool, EXPR_IMPLIES, arguments, expr_make(pool, EXPR_EQUAL, a, b));
  tableau_infer(tableau,
                (Inference){.added = {literal_of(lemma, false)}, .lemma = prove_congruence}, false);
}

bool relate_undefined_atoms(Tableau *tableau) {
  const size_t count = tableau->inferences.count;
  Exprs undefined = {0};
  for (size_t i = 0; i < count && undefined.count < MOST_TO_RELATE; i++) {
    const Inference inference = tableau->inferences.items[i];
    if (inference.move.rule != RULE_DEFINE || inference.lemma) continue;
    const Expr *definition = literal_formula(tableau->means.pool, inference.added[0]);
    if (definition->kind != EXPR_IMPLIES ||
        !tableau_has(tableau, literal_of(definition->part[0], true)))
      continue;
    for (size_t j = 0; j < undefined.count; j++)
      relate(tableau, undefined.items[j], inference.move.argument);
    PUSH(undefined, inference.move.argument);
  }
  free(undefined.items);
  return tableau->inferences.count > count;
}
