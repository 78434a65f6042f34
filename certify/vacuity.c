/* Noticing a theorem that is true only because its assumptions contradict each other. */
#include "certify/vacuity.h"

#include "arith/arith.h"
#include "logic/derived.h"
#include "logic/prune.h"

/* Moves the assumptions to the left, one conjunct at a label, and forgets the conclusion. */
static Goal *assumptions_alone(Goal *goal) {
  for (;;) {
    const Expr *rest = goal_expr(goal, 1);
    if (!rest || rest->kind == EXPR_FALSE) return NULL;
    if (rest->kind == EXPR_FORALL) {
      goal = derive_open(goal, 1, NULL);
    } else if (rest->kind == EXPR_BOX && rest->part[0]->kind == EXPR_TEST) {
      goal = derive_next(goal, RULE_UNFOLD, 1);
    } else if (rest->kind == EXPR_IMPLIES) {
      goal = derive_next(goal, RULE_IMPLIES_RIGHT, 1);
    } else {
      break;
    }
  }
  for (Label label = 2; goal && label <= goal->derivation->last_label; label++)
    while (goal && goal_expr(goal, label)->kind == EXPR_AND)
      goal = derive_next(goal, RULE_AND_LEFT, label);
  return goal_forget(goal, 1);
}

/* With quantifiers the search seldom sees that the assumptions can be met, and spends all it has.
 */
static Effort effort_for(const Goal *goal) {
  FOR_EACH_FORMULA (formula, &goal->sequent, IN_LEFT)
    if (formula->expr->traits & HAS_QUANTIFIER) return EFFORT_QUICK;
  return EFFORT_NORMAL;
}

Exprs contradictory_assumptions(const Search *search, Pool *pool, const Expr *theorem) {
  Derivation *derivation = derivation_new(pool, theorem);
  Goal *goal = assumptions_alone(derivation->root);
  Exprs culprits = {0};
  if (goal && sequent_count(&goal->sequent, IN_LEFT) > 0 &&
      arith_prove(search, goal, effort_for(goal)).verdict == VERDICT_PROVED) {
    const Sequent assumptions = goal->sequent;
    const Set used = goal_prune(goal);
    FOR_EACH_MEMBER (label, used)
      ARENA_PUSH(pool_arena(pool), culprits, sequent_find(&assumptions, label)->expr);
  }
  derivation_free(derivation);
  return culprits;
}
