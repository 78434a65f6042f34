/* The current goal and the stack of those that wait (section 5). */
#ifndef VERIFY_GOAL_H
#define VERIFY_GOAL_H

#include "expression.h"

typedef uint32_t Label;
typedef enum { LEFT = 1, RIGHT = 2, EITHER = LEFT | RIGHT } Side;

typedef struct {
  Label label;
  Side side;
  Expr *formula; /* NULL if the goal has no such label */
} Member;

/* Makes the top of the stack the current goal, which the next four functions are about. */
void goal_pop(void);
Member goal_at(Label label);
bool is_fresh(const Expr *variable);
bool is_free_in_goal(const Expr *variable);
Label goal_label_bound(void); /* all its labels are less than this */

/* Swaps x and the fresh y in every formula but one, for the premises that follow. */
void goal_swap(Expr *x, Expr *y, Label except);

/* Starts the next premise of the step: the current goal, without any formula that has a free
   variable in `forgotten`. `put` then changes it; to put NULL is to remove. */
void premise(const Set *forgotten);
void put(Label label, Side side, Expr *formula);

/* Ends the step, with its first premise on top. */
void goal_push_premises(void);
size_t goals_left(void);

void goals_release(void);

#endif
