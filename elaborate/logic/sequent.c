/* Each role's formulas are a persistent binary trie on the bits of their labels, highest first,
   in which no node has just one child. */
#include "logic/sequent.h"

typedef struct SequentNode Node;
struct SequentNode {
  Formula formula; /* of a leaf; a branch has the least label below it here */
  uint32_t bit;    /* where the labels of the children part; 0 in a leaf */
  uint32_t count;
  Node *child[2];
  bool summarised; /* `mentioned` is worked out when it is first asked for */
  Set mentioned;
};

bool formula_on_right(const Formula *formula) {
  return formula->role == ROLE_GOAL;
}

static uint32_t parting_bit(Label a, Label b) {
  return a == b ? 0 : UINT32_C(1) << (31 - __builtin_clz(a ^ b));
}

static Node *branch(Arena *arena, Node *low, Node *high) {
  if (!low || !high) return low ? low : high;
  Node *node = ARENA_NEW(arena, Node);
  node->formula.label = low->formula.label;
  node->bit = parting_bit(low->formula.label, high->formula.label);
  node->count = low->count + high->count;
  node->child[0] = low;
  node->child[1] = high;
  return node;
}

/* The tree with `leaf` at the label, or with nothing there if `leaf` is NULL. */
static Node *update(Arena *arena, Node *node, Label label, Node *leaf) {
  if (!node) return leaf;
  if (parting_bit(node->formula.label, label) > node->bit) {
    return label < node->formula.label ? branch(arena, leaf, node) : branch(arena, node, leaf);
  }
  if (node->bit == 0) return leaf;
  if (label & node->bit)
    return branch(arena, node->child[0], update(arena, node->child[1], label, leaf));
  return branch(arena, update(arena, node->child[0], label, leaf), node->child[1]);
}

const Formula *sequent_find(const Sequent *sequent, Label label) {
  for (size_t role = 0; role < ROLE_COUNT; role++) {
    const Node *node = sequent->trees[role];
    while (node && node->bit) node = node->child[(label & node->bit) != 0];
    if (node && node->formula.label == label) return &node->formula;
  }
  return NULL;
}

size_t sequent_count(const Sequent *sequent, Region region) {
  size_t count = 0;
  for (size_t role = 0; role < ROLE_COUNT; role++)
    if ((region >> role & 1) && sequent->trees[role]) count += sequent->trees[role]->count;
  return count;
}

void sequent_remove(Pool *pool, Sequent *sequent, Label label) {
  const Formula *old = sequent_find(sequent, label);
  if (!old) return;
  sequent->trees[old->role] = update(pool_arena(pool), sequent->trees[old->role], label, NULL);
}

void sequent_put(Pool *pool, Sequent *sequent, Formula formula) {
  const Formula *old = sequent_find(sequent, formula.label);
  if (old && old->role != formula.role) sequent_remove(pool, sequent, formula.label);
  Arena *arena = pool_arena(pool);
  Node *leaf = ARENA_NEW(arena, Node);
  *leaf = (Node){
      .formula = formula, .count = 1, .summarised = true, .mentioned = formula.expr->mentioned};
  sequent->trees[formula.role] = update(arena, sequent->trees[formula.role], formula.label, leaf);
}

static Set mentioned(Arena *arena, Node *node) {
  if (!node->summarised) {
    const Set low = mentioned(arena, node->child[0]);
    node->mentioned = set_union(arena, low, mentioned(arena, node->child[1]));
    node->summarised = true;
  }
  return node->mentioned;
}

/* Without an arena, every formula counts. */
static const Formula *last_below(Arena *arena, Node *node, Label label, Set variables) {
  if (!node || node->formula.label >= label) return NULL;
  if (arena && !set_meets(mentioned(arena, node), variables)) return NULL;
  if (node->bit == 0) return &node->formula;
  const Formula *found = last_below(arena, node->child[1], label, variables);
  return found ? found : last_below(arena, node->child[0], label, variables);
}

static const Formula *last_in(Arena *arena, const Sequent *sequent, Region region, Label label,
                              Set variables) {
  const Formula *last = NULL;
  for (size_t role = 0; role < ROLE_COUNT; role++) {
    if (!(region >> role & 1)) continue;
    const Formula *found = last_below(arena, sequent->trees[role], label, variables);
    if (found && (!last || found->label > last->label)) last = found;
  }
  return last;
}

const Formula *sequent_before(const Sequent *sequent, Region region, Label label) {
  return last_in(NULL, sequent, region, label, NULL);
}

const Formula *sequent_before_mentioning(Pool *pool, const Sequent *sequent, Region region,
                                         Label label, Set variables) {
  return last_in(pool_arena(pool), sequent, region, label, variables);
}

static const Formula *first_above(Arena *arena, Node *node, Label label, Set variables) {
  if (!node || !set_meets(mentioned(arena, node), variables)) return NULL;
  if (node->bit == 0) return node->formula.label > label ? &node->formula : NULL;
  const bool all_below = node->child[1]->formula.label <= label;
  const Formula *found = all_below ? NULL : first_above(arena, node->child[0], label, variables);
  return found ? found : first_above(arena, node->child[1], label, variables);
}

const Formula *sequent_after_mentioning(Pool *pool, const Sequent *sequent, Region region,
                                        Label label, Set variables) {
  const Formula *first = NULL;
  for (size_t role = 0; role < ROLE_COUNT; role++) {
    if (!(region >> role & 1)) continue;
    const Formula *found = first_above(pool_arena(pool), sequent->trees[role], label, variables);
    if (found && (!first || found->label < first->label)) first = found;
  }
  return first;
}
