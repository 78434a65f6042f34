/* Splitting formulas among arms. */
#include "kaisar/split.h"

#include "kaisar/expand.h"
#include "kaisar/message.h"
#include "kaisar/tautology.h"
#include "support/text.h"

enum { MOST_TRIALS = 100000, MOST_PARTS_SHOWN = 12 };

static void add_pair(const Scope *scope, Splits *splits, Split split, const Expr *first,
                     const Expr *second) {
  ARENA_PUSH(scope->arena, split.leaves, first);
  ARENA_PUSH(scope->arena, split.leaves, second);
  ARENA_PUSH(scope->arena, *splits, split);
}

/* The chain as the text groups it, and then leaf by leaf. */
static void add_chain(const Scope *scope, Splits *splits, Split split, const Expr *chain) {
  split.connective = chain->kind;
  Split flat = split;
  expr_flatten(scope->arena, &flat.leaves, chain, chain->kind);
  if (flat.leaves.count > 2) add_pair(scope, splits, split, chain->part[0], chain->part[1]);
  ARENA_PUSH(scope->arena, *splits, flat);
}

Splits splits_of(const Scope *scope, const Expr *formula) {
  Pool *pool = scope->pool;
  Splits splits = {0};
  const Expr *a = formula->part[0];
  const Expr *b = formula->part[1];
  Split split = {formula, formula->kind == EXPR_OR || formula->kind == EXPR_DIAMOND, EXPR_AND,
                 .boxes = 0};
  if (formula->kind == EXPR_AND || formula->kind == EXPR_OR)
    add_chain(scope, &splits, split, formula);
  if (formula->kind == EXPR_EQUIVALENT) {
    const Expr *forward = expr_make(pool, EXPR_IMPLIES, a, b);
    add_pair(scope, &splits, split, forward, expr_make(pool, EXPR_IMPLIES, b, a));
  }
  if (!expr_is_modality(formula)) return splits;
  if (a->kind == EXPR_REPEAT)
    add_pair(scope, &splits, split, b, expr_make(pool, formula->kind, a->part[0], formula));
  Split behind = split;
  const Expr *postcondition = formula;
  for (; postcondition->kind == EXPR_BOX; postcondition = postcondition->part[1]) behind.boxes++;
  if (postcondition->kind == EXPR_AND) add_chain(scope, &splits, behind, postcondition);
  if (a->kind == EXPR_CHOICE) add_chain(scope, &splits, split, a);
  return splits;
}

bool shares_of_step(const Scope *scope, Shares *shares) {
  bool expanded = true;
  for (size_t i = 0; i < scope->step->arms.count; i++) {
    const Arm *arm = &scope->step->arms.items[i];
    const Expr *pattern = expand_pattern(scope, &arm->pattern);
    expanded &= pattern != NULL;
    ARENA_PUSH(scope->arena, *shares, (Share){.arm = arm, .pattern = pattern});
  }
  return expanded;
}

static const Expr *joined(const Scope *scope, const Split *split, const Share *share) {
  return expr_join(scope->pool, split->connective, split->leaves.items + share->first,
                   share->count);
}

/* `inner` under the first `count` boxes of a formula, or under `program` that many times. */
static const Expr *under_boxes(Pool *pool, const Expr *formula, size_t count, const Expr *program,
                               const Expr *inner) {
  if (count == 0) return inner;
  return expr_make(pool, EXPR_BOX, program ? program : formula->part[0],
                   under_boxes(pool, formula->part[1], count - 1, program, inner));
}

const Expr *split_formula(const Scope *scope, const Split *split, const Share *share) {
  const Expr *part = joined(scope, split, share);
  if (split->connective == EXPR_CHOICE) return expr_with_part(scope->pool, split->whole, 0, part);
  return under_boxes(scope->pool, split->whole, split->boxes, NULL, part);
}

static bool is_unrolling(const Split *split) {
  return split->boxes == 0 && expr_is_modality(split->whole) &&
         split->whole->part[0]->kind == EXPR_REPEAT;
}

static bool share_matches(Scope *scope, const Split *split, const Share *share, Leniency leniency) {
  Pool *pool = scope->pool;
  if (share->arm->is_program && split->connective == EXPR_CHOICE)
    return match_with(scope, share->pattern, joined(scope, split, share), leniency);
  const Expr *formula = split_formula(scope, split, share);
  if (share->arm->is_program)
    return is_unrolling(split) && share->first == 1 &&
           match_with(scope, share->pattern, formula->part[0], leniency);
  if (split->boxes > 0) {
    const Expr *any = expr_make(pool, EXPR_WILDCARD, NULL, NULL);
    const Expr *behind = under_boxes(pool, split->whole, split->boxes, any, share->pattern);
    if (match_with(scope, behind, formula, leniency)) return true;
  }
  /* The pattern `x_` for a program need not have braces. */
  if (split->connective == EXPR_CHOICE && expr_sort(share->pattern) == SORT_PROGRAM)
    formula = formula->part[0];
  return match_with(scope, share->pattern, formula, leniency);
}

void split_bind(Scope *scope, const Split *split, const Share *share) {
  if (!share_matches(scope, split, share, MATCH_AS_WRITTEN))
    share_matches(scope, split, share, MATCH_AS_MEANT);
}

typedef struct {
  const Scope *scope;
  const Split *split;
  Shares shares;
  Leniency leniency;
  size_t trials;
} Sharing;

/* Gives the share these leaves if it matches them. */
static bool offer(Sharing *sharing, Share *share, size_t first, size_t count) {
  Scope trial = *sharing->scope;
  share->first = first;
  share->count = count;
  sharing->trials += count;
  if (count < sharing->split->leaves.count && sharing->trials <= MOST_TRIALS &&
      share_matches(&trial, sharing->split, share, sharing->leniency))
    return true;
  share->count = 0;
  return false;
}

static bool share_from(Sharing *sharing, size_t first, size_t arms_left) {
  const size_t leaves_left = sharing->split->leaves.count - first;
  if (arms_left == 0 || leaves_left < arms_left) return arms_left == 0 && leaves_left == 0;
  const size_t most = leaves_left - arms_left + 1;
  for (size_t count = arms_left == 1 ? most : 1; count <= most; count++) {
    for (size_t i = 0; i < sharing->shares.count; i++) {
      Share *share = &sharing->shares.items[i];
      if (share->count > 0 || !offer(sharing, share, first, count)) continue;
      if (share_from(sharing, first + count, arms_left - 1)) return true;
      share->count = 0;
    }
  }
  return false;
}

static Sharing begin_sharing(const Scope *scope, const Split *split, Shares shares,
                             Leniency leniency) {
  for (size_t i = 0; i < shares.count; i++) shares.items[i].count = 0;
  return (Sharing){scope, split, shares, leniency, 0};
}

bool split_share_out(const Scope *scope, const Split *split, Shares shares, Leniency leniency) {
  Sharing sharing = begin_sharing(scope, split, shares, leniency);
  return share_from(&sharing, 0, shares.count);
}

static bool is_taken(Shares shares, size_t first, size_t count) {
  for (size_t i = 0; i < shares.count; i++) {
    const Share *share = &shares.items[i];
    if (share->count > 0 && share->first < first + count && first < share->first + share->count)
      return true;
  }
  return false;
}

size_t split_share_some(const Scope *scope, const Split *split, Shares shares, Leniency leniency) {
  Sharing sharing = begin_sharing(scope, split, shares, leniency);
  const size_t leaves = split->leaves.count;
  size_t served = 0;
  for (size_t count = 1; count < leaves && sharing.trials <= MOST_TRIALS; count++)
    for (size_t i = 0; i < shares.count; i++)
      for (size_t first = 0; shares.items[i].count == 0 && first + count <= leaves; first++)
        served +=
            !is_taken(shares, first, count) && offer(&sharing, &shares.items[i], first, count);
  return served;
}

static const char *describe_leaf(const Scope *scope, const Split *split, size_t i) {
  const char *text = describe(scope, split->leaves.items[i]);
  return split->connective == EXPR_CHOICE ? arena_format(scope->arena, "{ %s }", text) : text;
}

static const char *list_leaves(const Scope *scope, const Split *split, Shares shares) {
  Text text = {0};
  text_add(&text, "the parts are:\n");
  for (size_t i = 0; i < split->leaves.count && i < MOST_PARTS_SHOWN; i++)
    text_format(&text, "  %s%s\n", describe_leaf(scope, split, i),
                is_taken(shares, i, 1) ? "  (has an arm)" : "");
  if (split->leaves.count > MOST_PARTS_SHOWN)
    text_format(&text, "  (%zu more)\n", split->leaves.count - MOST_PARTS_SHOWN);
  return text_finish(&text, scope->arena);
}

void split_report(const Scope *scope, const Split *split, Shares shares, bool all_needed) {
  const char *leaves = list_leaves(scope, split, shares);
  size_t idle = 0;
  for (size_t i = 0; i < shares.count; i++) {
    const Share *share = &shares.items[i];
    if (share->count > 0) continue;
    fail_with_goal(scope, share->arm->pattern.position, leaves,
                   "the arm `%s` matches no part that is left", describe(scope, share->pattern));
    idle++;
  }
  if (idle > 0 || !all_needed) return;
  size_t missing = 0;
  while (missing + 1 < split->leaves.count && is_taken(shares, missing, 1)) missing++;
  fail_with_goal(scope, scope->step->position, leaves, "an arm is missing, for `%s`",
                 describe_leaf(scope, split, missing));
}

bool split_close(const Scope *scope, const Split *split, Goal *goal, Labels labels) {
  Exprs atoms = {0};
  for (size_t i = 0; i < split->leaves.count; i++) {
    const Share leaf = {.first = i, .count = 1};
    const Expr *atom = split->boxes ? split->leaves.items[i] : split_formula(scope, split, &leaf);
    ARENA_PUSH(scope->arena, atoms, atom);
  }
  return tautology_close_under(goal, labels.items, labels.count, atoms, split->boxes);
}
