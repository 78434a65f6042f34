/* Goals. Only the current one is held in full. One that waits is a list of changes to the goal that
   it came from, and a trail of overwritten slots leads back to that. */
#include "logic.h"

typedef struct {
  Expr *formula;
  uint32_t saved; /* the trail's length just after this slot was last put on it */
  uint8_t side;
  bool listed; /* only within `users_of` */
} Slot;

typedef struct {
  Label label;
  Slot slot;
} Overwritten;

typedef struct {
  Premise premise;
  size_t trail_length; /* that leads back to the goal that it came from */
} Waiting;

typedef VECTOR(Label) Labels;

static VECTOR(Slot) slots; /* by label, up to the capacity */
static VECTOR(Overwritten) trail;
static VECTOR(Waiting) stack;
static size_t first_premise; /* where this step's premises start on the stack */

/* By variable, up to the capacity: each label whose formula mentions it, among some that no longer
   do. With this no step has to search the goal. */
static VECTOR(Labels) users;

/* Exactly the labels whose formulas mention the variable, each once. */
static Labels *users_of(uint32_t variable) {
  RESERVE(users, variable + 1);
  Labels *list = &users.items[variable];
  size_t kept = 0;
  spend(1 + 2 * list->count);
  for (size_t i = 0; i < list->count; i++) {
    Slot *slot = &slots.items[list->items[i]];
    if (!slot->formula || slot->listed || !set_has(slot->formula->mentioned, variable)) continue;
    slot->listed = true;
    list->items[kept++] = list->items[i];
  }
  list->count = kept;
  for (size_t i = 0; i < kept; i++) slots.items[list->items[i]].listed = false;
  return list;
}

static void add_user(uint32_t variable, Label label) {
  spend(1);
  RESERVE(users, variable + 1);
  Labels *list = &users.items[variable];
  if (list->count == list->capacity) { /* tidy it; grow it only if that leaves it half full */
    users_of(variable);
    RESERVE(*list, 2 * list->count + 4);
  }
  PUSH(*list, label);
}

static void store(Label label, Slot slot) {
  const Set *known = slots.items[label].formula ? slots.items[label].formula->mentioned : NULL;
  spend(2);
  slots.items[label] = slot;
  if (slot.formula) set_each(slot.formula->mentioned, known, add_user, label);
}

/* Only the first change to a slot since the top premise was made needs to be on the trail. */
static void change(Member member) {
  RESERVE(slots, member.label + 1);
  const Slot old = slots.items[member.label];
  const bool needed = stack.count > 0 && old.saved <= stack.items[stack.count - 1].trail_length;
  if (needed) PUSH(trail, (Overwritten){member.label, old});
  const uint32_t saved = needed ? (uint32_t)trail.count : old.saved;
  store(member.label, (Slot){member.formula, saved, (uint8_t)member.side, false});
}

static void forget(uint32_t variable, uint32_t unused) {
  (void)unused;
  const Labels list = *users_of(variable);
  for (size_t i = 0; i < list.count; i++)
    if (set_has(slots.items[list.items[i]].formula->free, variable))
      change((Member){.label = list.items[i]});
}

void goal_pop(void) {
  const Waiting top = stack.items[--stack.count];
  first_premise = stack.count;
  while (trail.count > top.trail_length) {
    const Overwritten last = trail.items[--trail.count];
    store(last.label, last.slot);
  }
  set_each(top.premise.forgotten, NULL, forget, 0);
  for (size_t i = 0; i < COUNT(top.premise.listed); i++)
    if (top.premise.listed[i].label) change(top.premise.listed[i]);
}

Member goal_at(Label label) {
  const Slot slot = label < slots.capacity ? slots.items[label] : (Slot){0};
  return (Member){label, (Side)slot.side, slot.formula};
}

bool is_fresh(const Expr *variable) {
  return users_of(variable->index)->count == 0;
}

bool is_free_in_goal(const Expr *variable) {
  const Labels list = *users_of(variable->index);
  for (size_t i = 0; i < list.count; i++)
    if (set_has(slots.items[list.items[i]].formula->free, variable->index)) return true;
  return false;
}

Label goal_label_bound(void) {
  return (Label)slots.capacity;
}

void goal_swap(Expr *x, Expr *y, Label except) {
  /* y is fresh, so only x's users change; and none gains x, so their list stands still. */
  const Labels list = *users_of(x->index);
  for (size_t i = 0; i < list.count; i++) {
    const Member user = goal_at(list.items[i]);
    if (user.label != except) change((Member){user.label, user.side, swap(user.formula, x, y)});
  }
}

void goal_push(Premise premise) {
  if (stack.count == 0) first_premise = 0; /* as for a new theorem */
  PUSH(stack, (Waiting){0});
  Waiting *first = &stack.items[first_premise];
  memmove(first + 1, first, (stack.count - 1 - first_premise) * sizeof *first);
  *first = (Waiting){premise, trail.count};
}

size_t goals_left(void) {
  return stack.count;
}
