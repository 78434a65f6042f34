/* The equations are composed oldest first, for as long as the results stay small. */
#include "kaisar/shortcut.h"

#include "arith/arith.h"
#include "logic/derivative.h"
#include "logic/substitute.h"

enum { MOST_DEPTH = 24, MOST_VARIABLES = 16 };

typedef struct {
  const Search *search;
  Goal *goal;
  Map newest; /* from a variable's index to the label of the shortest equation for it */
} Composing;

/* The label of the equation with its assigned variables put in, or its own if that is no use. */
static Label compose(Composing *composing, Label label) {
  Pool *pool = goal_pool(composing->goal);
  const Expr *equation = goal_expr(composing->goal, label);
  const Expr *from[MOST_VARIABLES];
  const Expr *to[MOST_VARIABLES];
  Label needed[MOST_VARIABLES + 2];
  size_t count = 0;
  FOR_EACH_MEMBER (index, equation->part[1]->free) {
    const Label known = (Label)map_get_number(&composing->newest, index);
    const Expr *variable = pool_variable(pool, index);
    if (!known || count == MOST_VARIABLES || expr_opaque_over(equation, variable->free)) continue;
    from[count] = variable;
    to[count] = goal_expr(composing->goal, known)->part[1];
    needed[count++] = known;
  }
  const Expr *value = term_expand(pool, expr_replace(pool, equation->part[1], from, to, count));
  if (count == 0 || value->depth > MOST_DEPTH) return label;
  const Premises cut = derive_cut(composing->goal, expr_with_part(pool, equation, 1, value));
  needed[count++] = label;
  needed[count++] = cut.added;
  Goal *step = goal_keep_only(cut.first, needed, count);
  if (!step || arith_prove(composing->search, step, EFFORT_QUICK).verdict != VERDICT_PROVED)
    return label;
  composing->goal = cut.second;
  return cut.added;
}

static int by_age(const void *a, const void *b) {
  const Label first = *(const Label *)a;
  const Label second = *(const Label *)b;
  return (first > second) - (first < second);
}

Goal *prove_shortcuts(const Scope *scope, const Search *search, const Grounds *grounds,
                      Map *shortcuts) {
  const Grounds listed = {.listed = true, .facts = grounds->facts};
  const Labels labels = select_relevant(scope, &listed, SIZE_MAX / 2, NULL).labels;
  qsort(labels.items, labels.count, sizeof *labels.items, by_age);
  Composing composing = {search, scope->goal, {0}};
  for (size_t i = 0; i < labels.count && !search_expired(search); i++) {
    const Formula *formula = sequent_find(&scope->goal->sequent, labels.items[i]);
    if (formula->role != ROLE_STATE || formula->expr->part[0]->kind != EXPR_VARIABLE) continue;
    const Label shortest = compose(&composing, formula->label);
    map_put_number(&composing.newest, formula->expr->part[0]->index, shortest);
    map_put_number(shortcuts, formula->label, shortest);
  }
  map_release(&composing.newest);
  free(labels.items);
  return composing.goal;
}
