/* Building plans, and turning them into steps. */
#include "arith/plan.h"

#include "logic/derived.h"
#include "logic/prune.h"
#include "logic/substitute.h"

const Plan *plan_new(Arena *arena, Move move, Branch first, Branch second) {
  Plan *plan = ARENA_NEW(arena, Plan);
  *plan = (Plan){.move = move, .premises = {first.plan, second.plan}};
  plan->has_fresh = move.fresh || move.rule == RULE_FORALL_RIGHT || move.rule == RULE_EXISTS_LEFT;
  const Branch branches[] = {first, second};
  for (size_t i = 0; i < COUNT_OF(branches) && branches[i].plan; i++) {
    Set used = set_remove(arena, branches[i].plan->used, branches[i].added[0]);
    plan->used = set_union(arena, plan->used, set_remove(arena, used, branches[i].added[1]));
    plan->has_fresh |= branches[i].plan->has_fresh;
  }
  if (move.at) plan->used = set_add(arena, plan->used, move.at);
  if (move.rule == RULE_ID) plan->used = set_add(arena, plan->used, literal_opposite(move.at));
  for (size_t i = 0; move.witness && i < move.witness->lines.count; i++)
    if (move.witness->lines.items[i].at)
      plan->used = set_add(arena, plan->used, move.witness->lines.items[i].at);
  return plan;
}

const Plan *plan_clash(Arena *arena, Literal literal) {
  const Literal left = literal_on_right(literal) ? literal_opposite(literal) : literal;
  return plan_new(arena, (Move){.rule = RULE_ID, .at = left}, (Branch){0}, (Branch){0});
}

const Plan *plan_witness(Arena *arena, const Witness *witness) {
  return plan_new(arena, (Move){.rule = RULE_ARITH, .witness = witness}, (Branch){0}, (Branch){0});
}

const Plan *plan_cases(Arena *arena, const Pool *pool, Literal literal, const Plan *holds,
                       const Plan *fails) {
  if (!plan_uses(holds, literal)) return holds;
  if (!plan_uses(fails, literal_opposite(literal))) return fails;
  const Branch cases[] = {{holds, {literal}}, {fails, {literal_opposite(literal)}}};
  const bool right = literal_on_right(literal);
  const Move cut = {.rule = RULE_CUT, .argument = literal_formula(pool, literal)};
  return plan_new(arena, cut, cases[!right], cases[right]);
}

bool plan_uses(const Plan *plan, Literal literal) {
  return plan && set_has(plan->used, literal);
}

static Literal literal_at(const Goal *goal, Label label) {
  return label ? literal_of(goal_expr(goal, label), goal_on_right(goal, label)) : 0;
}

/* A copy whose lines can be changed. */
static Witness *copy_of(const Witness *witness) {
  Witness *copy = witness_new(witness->pool);
  copy->lines.count = copy->lines.capacity = witness->lines.count;
  copy->lines.items = arena_copy(pool_arena(witness->pool), witness->lines.items,
                                 witness->lines.count, sizeof(Line));
  return copy;
}

static const Plan *plan_of_steps(Arena *arena, const Goal *goal) {
  const Step *step = goal->step;
  if (step->rule == RULE_WEAKEN || step->rule == RULE_COPY)
    return plan_of_steps(arena, goal->premises[0]);
  if (step->rule > RULE_EQUIVALENCE && step->rule < RULE_DEFINE) return NULL;
  Move move = {step->rule, literal_at(goal, step->at), step->formula ? step->formula : step->term,
               NULL, NULL};
  if (step->witness) {
    Witness *witness = copy_of(step->witness);
    for (size_t i = 0; i < witness->lines.count; i++)
      witness->lines.items[i].at = literal_at(goal, witness->lines.items[i].at);
    move.witness = witness;
  }
  Branch branches[2] = {{0}};
  for (size_t i = 0; i < COUNT_OF(branches) && goal->premises[i]; i++) {
    /* Pruning may have put a later sequent in the premise's place, so the rule is run again. */
    Goal again = *goal;
    const Premises premises = derive(&again, *step);
    const Goal *premise = i == 0 ? premises.first : premises.second;
    branches[i].plan = plan_of_steps(arena, goal->premises[i]);
    if (!premise || !branches[i].plan) return NULL;
    size_t count = 0;
    FOR_EACH_MEMBER (label, premise->written)
      branches[i].added[count++] = literal_at(premise, label);
  }
  return plan_new(arena, move, branches[0], branches[1]);
}

const Plan *plan_of_proof(Arena *arena, Goal *goal) {
  goal_prune(goal);
  return plan_of_steps(arena, goal);
}

/* The number of assignments that `solve` would have put before the formula, halved; or 0. */
static size_t parallel_count(Pool *pool, const Expr *formula) {
  size_t count = 0;
  for (const Expr *rest = formula; rest->kind == EXPR_BOX; rest = rest->part[1]) count++;
  return count % 2 == 0 && parallel_result(pool, formula, count / 2) ? count / 2 : 0;
}

const Expr *without_assignments(Pool *pool, const Expr *formula) {
  const Expr *rest = formula;
  while (rest->kind == EXPR_BOX && rest->part[0]->kind == EXPR_ASSIGN) rest = rest->part[1];
  if (rest->traits & HAS_MODALITY) return NULL;
  const size_t count = parallel_count(pool, formula);
  if (count > 0) return parallel_result(pool, formula, count);
  while (formula && formula->kind == EXPR_BOX) {
    const Expr *assignment = formula->part[0];
    formula = expr_substitute(pool, formula->part[1], assignment->part[0], assignment->part[1]);
  }
  return formula;
}

static Goal *run_assignments(Goal *goal, Label at) {
  const size_t count = parallel_count(goal_pool(goal), goal_expr(goal, at));
  if (count > 0) return derive_parallel(goal, at, count);
  while (goal && goal_expr(goal, at)->kind == EXPR_BOX) goal = derive_next(goal, RULE_ASSIGN, at);
  return goal;
}

static Goal *rename_bound(Goal *goal, Label at, const Move *move) {
  const Step name = {.rule = RULE_GHOST, .ghost = move->fresh, .term = move->argument};
  const Premises twin = derive(goal, name);
  goal = derive(twin.first, (Step){.rule = RULE_SWAP, .at = at, .with = twin.added}).first;
  return goal_forget(goal, twin.added);
}

static bool prove_congruence(Goal *goal, Label at) {
  const Premises assumed = derive_at(goal, RULE_IMPLIES_RIGHT, at);
  Witness *witness = witness_new(goal_pool(goal));
  witness_fact(witness, at);
  return derive_arith(derive_rewrite(assumed.first, at, assumed.added, false), witness);
}

static Premises one_premise(Goal *goal) {
  return (Premises){.applied = goal != NULL, .first = goal};
}

/* `labels` maps each literal of the branch to its label. */
static Label label_of(const Map *labels, Literal literal) {
  return (Label)map_get_number(labels, literal);
}

static Premises make_move(const Map *labels, Goal *goal, const Move *move, Label at) {
  Step step = {.rule = move->rule, .at = at, .ghost = move->fresh};
  switch (move->rule) {
  case RULE_FORALL_RIGHT:
  case RULE_EXISTS_LEFT: return one_premise(derive_open(goal, at, NULL));
  case RULE_FORALL_LEFT:
  case RULE_EXISTS_RIGHT: return one_premise(derive_instance(goal, at, move->argument));
  case RULE_ASSIGN: return one_premise(run_assignments(goal, at));
  case RULE_SWAP: return one_premise(rename_bound(goal, at, move));
  case RULE_ASSIGN_EQ: return (Premises){.applied = prove_congruence(goal, at)};
  case RULE_ID: step.with = label_of(labels, literal_opposite(move->at)); break;
  case RULE_CUT: step.formula = move->argument; break;
  case RULE_GHOST:
  case RULE_DEFINE: step.term = move->argument; break;
  case RULE_ARITH: {
    Witness *witness = copy_of(move->witness);
    for (size_t i = 0; i < witness->lines.count; i++)
      witness->lines.items[i].at = label_of(labels, witness->lines.items[i].at);
    step.witness = witness;
    break;
  }
  default: break;
  }
  return derive(goal, step);
}

static bool follow(Map *labels, const Plan *plan, Goal *goal);

static bool follow_with(Map *labels, const Plan *plan, Goal *goal, const Label changed[2]) {
  Literal literals[2];
  Label before[2];
  for (size_t i = 0; i < 2; i++) {
    literals[i] = literal_at(goal, changed[i]);
    before[i] = label_of(labels, literals[i]);
    map_put_number(labels, literals[i], changed[i]);
  }
  const bool proved = follow(labels, plan, goal);
  for (size_t i = 2; i-- > 0;) map_put_number(labels, literals[i], before[i]);
  return proved;
}

static bool follow(Map *labels, const Plan *plan, Goal *goal) {
  Label at = label_of(labels, plan->move.at);
  if (plan_uses(plan->premises[0], plan->move.at) || plan_uses(plan->premises[1], plan->move.at)) {
    const Premises copy = derive_at(goal, RULE_COPY, at);
    if (!copy.applied) return false;
    goal = copy.first;
    at = copy.added;
  }
  const Premises premises = make_move(labels, goal, &plan->move, at);
  const Label changed[2] = {at, premises.added};
  return premises.applied &&
         (!premises.first || follow_with(labels, plan->premises[0], premises.first, changed)) &&
         (!premises.second || follow_with(labels, plan->premises[1], premises.second, changed));
}

bool plan_apply(const Plan *plan, Goal *goal, const Label *labels, size_t count) {
  Map where = {0};
  for (size_t i = 0; i < count; i++) map_put_number(&where, literal_at(goal, labels[i]), labels[i]);
  const bool proved = follow(&where, plan, goal);
  map_release(&where);
  if (!proved) goal_reset(goal);
  return proved;
}
