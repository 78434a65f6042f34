/* Goals. Only the current one is held in full. One that waits is a list of changes to the goal that
   it came from, and a trail of overwritten slots leads back to that. */
#include "goal.h"

#include "operations.h"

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
  size_t trail_length;
  const Set *forgotten;
  size_t count;
  Member changes[3]; /* no rule lists more */
} Premise;

typedef VECTOR(Label) Labels;

static VECTOR(Slot) slots; /* by label, up to the capacity */
static VECTOR(Overwritten) trail;
static VECTOR(Premise) stack;
static size_t first_premise; /* of this step, on the stack */

/* By variable, up to the capacity: each label whose formula mentions it, among some that no longer
   do. With this no step has to search the goal. */
static VECTOR(Labels) users;

/* Exactly the labels whose formulas mention the variable, each once. */
static Labels *users_of(uint32_t variable) {
  RESERVE(users, variable + 1);
  Labels *list = &users.items[variable];
  size_t kept = 0;
  spend(1 + list->count);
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

static void add_user(uint32_t variable, void *label) {
  spend(1);
  RESERVE(users, variable + 1);
  Labels *list = &users.items[variable];
  if (list->count == list->capacity) { /* tidy it; grow it only if that leaves it half full */
    users_of(variable);
    RESERVE(*list, 2 * list->count + 4);
  }
  PUSH(*list, *(Label *)label);
}

static void store(Label label, Slot slot) {
  const Expr *old = slots.items[label].formula;
  spend(2);
  slots.items[label] = slot;
  if (slot.formula)
    set_each(slot.formula->mentioned, old ? old->mentioned : NULL, add_user, &label);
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

static void forget(uint32_t variable, void *unused) {
  (void)unused;
  const Labels list = *users_of(variable);
  for (size_t i = 0; i < list.count; i++)
    if (set_has(goal_at(list.items[i]).formula->free, variable))
      change((Member){.label = list.items[i]});
}

void goal_pop(void) {
  const Premise top = stack.items[--stack.count];
  first_premise = stack.count;
  while (trail.count > top.trail_length) {
    const Overwritten last = trail.items[--trail.count];
    store(last.label, last.slot);
  }
  set_each(top.forgotten, NULL, forget, NULL);
  for (size_t i = 0; i < top.count; i++) change(top.changes[i]);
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
    if (set_has(goal_at(list.items[i]).formula->free, variable->index)) return true;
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

void premise(const Set *forgotten) {
  PUSH(stack, (Premise){.trail_length = trail.count, .forgotten = forgotten});
}

void put(Label label, Side side, Expr *formula) {
  Premise *top = &stack.items[stack.count - 1];
  top->changes[top->count++] = (Member){label, side, formula};
}

void goal_push_premises(void) {
  for (size_t i = first_premise, j = stack.count; i + 1 < j; i++, j--) {
    const Premise earlier = stack.items[i];
    stack.items[i] = stack.items[j - 1];
    stack.items[j - 1] = earlier;
  }
}

size_t goals_left(void) {
  return stack.count;
}

void goals_release(void) {
  for (size_t i = 0; i < users.capacity; i++) RELEASE(users.items[i]);
  RELEASE(users);
  RELEASE(slots);
  RELEASE(trail);
  RELEASE(stack);
}
