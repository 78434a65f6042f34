/* Growing and shrinking the branch. */
#include "arith/cases/tableau.h"

#include "arith/cases/opaque.h"
#include "arith/cases/quantifiers.h"

#include <flint/fmpq_vec.h>

void tableau_init(Tableau *tableau, const Search *search, const Goal *goal) {
  *tableau = (Tableau){.meter = {.search = search}, .taken_names = goal->ever_free};
  tableau->means = (Means){goal_pool(goal), &tableau->meter, &tableau->arena, REACH_PRODUCTS};
  tableau->simplex = simplex_new(&tableau->meter);
}

void tableau_release(Tableau *tableau) {
  simplex_free(tableau->simplex);
  map_release(&tableau->comparisons);
  map_release(&tableau->places);
  map_release(&tableau->name_owners);
  map_release(&tableau->new_names);
  map_release(&tableau->candidates);
  free(tableau->members.items);
  free(tableau->inferences.items);
  free(tableau->learned.items);
  arena_release(&tableau->arena);
}

bool tableau_has(const Tableau *tableau, Literal literal) {
  return map_get_number(&tableau->places, literal) != 0;
}

static void note_opaque_atoms(Arena *arena, Comparison *comparison, const Ring *ring,
                              const fmpq_mpoly_t polynomial) {
  ulong *exponents = allocate(ring->count, sizeof *exponents);
  for (slong i = 0; i < fmpq_mpoly_length(polynomial, ring->context); i++) {
    fmpq_mpoly_get_term_exp_ui(exponents, polynomial, i, ring->context);
    ulong degree = 0;
    for (size_t j = 0; j < ring->count; j++) degree += exponents[j];
    const bool either =
        degree > 1 || comparison->signs == SIGN_ZERO || comparison->signs == SIGN_NONZERO;
    const bool negative = fmpq_sgn(polynomial->content) != fmpz_sgn(polynomial->zpoly->coeffs + i);
    for (size_t j = 0; j < ring->count; j++) {
      if (!exponents[j] || !expr_is_opaque(ring->atoms[j])) continue;
      if (either || negative)
        comparison->raised = set_add(arena, comparison->raised, ring->atoms[j]->id);
      if (either || !negative)
        comparison->lowered = set_add(arena, comparison->lowered, ring->atoms[j]->id);
    }
  }
  free(exponents);
}

const Comparison *tableau_comparison(Tableau *tableau, Literal literal) {
  const Comparison *known = map_get(&tableau->comparisons, literal);
  if (known) return known;
  const Claim claim = literal_claim(tableau->means.pool, literal);
  Comparison *comparison = ARENA_NEW(&tableau->arena, Comparison);
  map_put(&tableau->comparisons, literal, comparison);
  comparison->signs = claim.signs;
  Ring ring;
  if (!ring_init_for(&ring, tableau->means.pool, &claim.term, 1)) return comparison;
  fmpq_mpoly_t polynomial;
  fmpq_mpoly_init(polynomial, ring.context);
  ring_read(&ring, polynomial, claim.term);
  if (ring.count == 0) {
    comparison->constant = signs_of_number(fmpq_sgn(polynomial->content));
  } else {
    comparison->form = simplex_form(tableau->simplex, &ring, polynomial);
    comparison->nonlinear = fmpq_mpoly_total_degree_si(polynomial, ring.context) > 1;
    if (claim.term->traits & HAS_OPAQUE)
      note_opaque_atoms(&tableau->arena, comparison, &ring, polynomial);
  }
  fmpq_mpoly_clear(polynomial, ring.context);
  ring_clear(&ring);
  meter_spend(&tableau->meter, 20);
  return comparison;
}

Mark tableau_mark(const Tableau *tableau) {
  return (Mark){tableau->members.count, tableau->inferences.count, simplex_mark(tableau->simplex)};
}

bool tableau_add(Tableau *tableau, Literal literal, bool from_goal) {
  if (!literal || tableau_has(tableau, literal)) return false;
  PUSH(tableau->members, (Member){literal, from_goal, tableau->depth});
  map_put_number(&tableau->places, literal, tableau->members.count);
  meter_spend(&tableau->meter, 3);
  return true;
}

void tableau_infer(Tableau *tableau, Inference inference, bool from_goal) {
  for (size_t i = 0; i < COUNT_OF(inference.added); i++)
    if (!tableau_add(tableau, inference.added[i], from_goal)) inference.added[i] = 0;
  if (inference.added[0] || inference.added[1]) PUSH(tableau->inferences, inference);
}

static void infer(Tableau *tableau, Member member, Rule rule, Literal first, Literal second) {
  const Inference inference = {{.rule = rule, .at = member.literal}, {first, second}, NULL};
  tableau_infer(tableau, inference, member.from_goal);
}

static const Plan *expand_comparison(Tableau *tableau, Member member) {
  const Comparison *comparison = tableau_comparison(tableau, member.literal);
  if (comparison->constant && !(comparison->constant & comparison->signs)) {
    Witness *witness = witness_new(tableau->means.pool);
    witness_fact(witness, member.literal);
    return plan_witness(&tableau->arena, witness);
  }
  if (comparison->form && comparison->signs != SIGN_NONZERO)
    simplex_require(tableau->simplex, comparison->form, comparison->signs, member.literal);
  define_opaque_atoms(tableau, comparison, member.from_goal);
  return NULL;
}

static const Plan *expand_member(Tableau *tableau, Member member) {
  Pool *pool = tableau->means.pool;
  const Expr *formula = literal_formula(pool, member.literal);
  const Expr *a = formula->part[0];
  const Expr *b = formula->part[1];
  const bool right = literal_on_right(member.literal);
  if (tableau_has(tableau, literal_opposite(member.literal)))
    return plan_clash(&tableau->arena, member.literal);
  if (expr_is_comparison(formula)) return expand_comparison(tableau, member);
  if (formula->kind == (right ? EXPR_TRUE : EXPR_FALSE)) {
    const Move move = {.rule = right ? RULE_TRUE_RIGHT : RULE_FALSE_LEFT, .at = member.literal};
    return plan_new(&tableau->arena, move, (Branch){0}, (Branch){0});
  }
  if (formula->kind == EXPR_NOT) {
    infer(tableau, member, right ? RULE_NOT_RIGHT : RULE_NOT_LEFT, literal_of(a, !right), 0);
  } else if (formula->kind == (right ? EXPR_OR : EXPR_AND)) {
    infer(tableau, member, right ? RULE_OR_RIGHT : RULE_AND_LEFT, literal_of(a, right),
          literal_of(b, right));
  } else if (formula->kind == EXPR_IMPLIES && right) {
    const bool assumed = tableau_has(tableau, literal_of(a, false));
    infer(tableau, member, RULE_IMPLIES_RIGHT, literal_of(b, true), literal_of(a, false));
    if (!assumed) tableau->members.items[tableau->members.count - 1].from_goal = false;
  } else if (formula->kind == EXPR_EQUIVALENT) {
    const Expr *forward = expr_make(pool, EXPR_IMPLIES, a, b);
    const Expr *both = expr_make(pool, EXPR_AND, forward, expr_make(pool, EXPR_IMPLIES, b, a));
    infer(tableau, member, RULE_EQUIVALENCE, literal_of(both, right), 0);
  } else if (formula->kind == EXPR_BOX) {
    const Expr *result = without_assignments(pool, formula);
    if (result) infer(tableau, member, RULE_ASSIGN, literal_of(result, right), 0);
  } else if (formula->kind == (right ? EXPR_FORALL : EXPR_EXISTS)) {
    open_quantifier(tableau, member);
  } else if (formula->kind == (right ? EXPR_EXISTS : EXPR_FORALL)) {
    instantiate_at_bounds(tableau, member);
  }
  return NULL;
}

static const Plan *plan_of_conflict(Tableau *tableau, Conflict conflict) {
  Pool *pool = tableau->means.pool;
  Witness *witness = witness_new(pool);
  LineNumber *lines = allocate(conflict.count, sizeof *lines);
  fmpq *sizes = _fmpq_vec_init((slong)conflict.count);
  for (size_t i = 0; i < conflict.count; i++) {
    lines[i] = witness_fact(witness, conflict.tags[i]);
    fmpq_abs(sizes + i, conflict.weights + i);
    if (fmpq_sgn(conflict.weights + i) < 0)
      lines[i] = witness_multiple_term(witness, lines[i], "-1", expr_integer(pool, 1));
  }
  witness_sum(witness, lines, sizes, conflict.count);
  _fmpq_vec_clear(sizes, (slong)conflict.count);
  free(lines);
  return plan_witness(&tableau->arena, witness);
}

const Plan *tableau_expand(Tableau *tableau) {
  while (tableau->expanded < tableau->members.count && meter_left(&tableau->meter)) {
    const Plan *plan = expand_member(tableau, tableau->members.items[tableau->expanded++]);
    if (plan) return plan;
  }
  Conflict conflict;
  return simplex_refute(tableau->simplex, &conflict) ? plan_of_conflict(tableau, conflict) : NULL;
}

static const Plan *preceded_by(Tableau *tableau, const Inference *inference, const Plan *plan) {
  const Literal *added = inference->added;
  if (!plan_uses(plan, added[0]) && !plan_uses(plan, added[1])) return plan;
  Pool *pool = tableau->means.pool;
  if (!inference->lemma)
    return plan_new(&tableau->arena, inference->move, (Branch){plan, {added[0], added[1]}},
                    (Branch){0});
  const Plan *proof = inference->lemma(&tableau->arena, pool, inference->move.argument, added[0]);
  return plan_cases(&tableau->arena, pool, added[0], plan, proof);
}

const Plan *tableau_return(Tableau *tableau, Mark mark, const Plan *plan) {
  while (tableau->inferences.count > mark.inferences)
    plan = preceded_by(tableau, &tableau->inferences.items[--tableau->inferences.count], plan);
  while (tableau->members.count > mark.members)
    map_put_number(&tableau->places, tableau->members.items[--tableau->members.count].literal, 0);
  if (tableau->expanded > mark.members) tableau->expanded = mark.members;
  simplex_undo(tableau->simplex, mark.bounds);
  return plan;
}
