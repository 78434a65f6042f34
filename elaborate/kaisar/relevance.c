/* A breadth-first walk from the goal's variables. An equation of the state only defines its own
   variable, so it matters exactly when something else reads that variable. */
#include "kaisar/relevance.h"

#include "kaisar/trace.h"

/* The share of the budget that the facts about one variable may take. */
enum { SHARE_OF_A_VARIABLE = 4 };

typedef struct {
  const Scope *scope;
  Labels labels;
  Exprs variables; /* in the order of their discovery */
  Map taken, seen;
  size_t limit;
  bool cut_short;
} Gathering;

static void see(Gathering *gathering, const Expr *variable) {
  if (map_get(&gathering->seen, variable->id)) return;
  map_put(&gathering->seen, variable->id, variable);
  PUSH(gathering->variables, variable);
}

static void take(Gathering *gathering, Label label) {
  const Expr *formula = label ? goal_expr(gathering->scope->goal, label) : NULL;
  if (!formula || map_get(&gathering->taken, label)) return;
  if (gathering->labels.count >= gathering->limit) {
    gathering->cut_short = true;
    return;
  }
  map_put(&gathering->taken, label, formula);
  PUSH(gathering->labels, label);
  FOR_EACH_MEMBER (index, formula->free)
    see(gathering, pool_variable(gathering->scope->pool, index));
}

static void take_newest_facts(Gathering *gathering, const Expr *variable, size_t count) {
  const Scope *scope = gathering->scope;
  const Expr *value = trace_value(scope, variable);
  if (trace_is_current(scope, value)) {
    const Expr *current = trace_ghost(scope, value)->variable;
    if (trace_slot(scope, &scope->trace, current).pin)
      see(gathering, current == variable ? value : current);
  }
  for (Label below = SEQUENT_END; count > 0; count--) {
    const Formula *fact = sequent_before_mentioning(scope->pool, &scope->goal->sequent, IN_FACTS,
                                                    below, variable->free);
    if (!fact) return;
    below = fact->label;
    if (!scope_is_aside(scope, below)) take(gathering, below);
  }
}

static void take_pins(Gathering *gathering) {
  const Scope *scope = gathering->scope;
  for (size_t i = 0; i < gathering->variables.count; i++) {
    const Expr *variable = gathering->variables.items[i];
    if (trace_is_value(scope, variable)) continue;
    const Slot slot = trace_slot(scope, &scope->trace, variable);
    if (map_get(&gathering->seen, slot.value->id)) take(gathering, slot.pin);
  }
}

Selection select_relevant(const Scope *scope, const Grounds *grounds, size_t budget,
                          const Map *shortcuts) {
  const Sequent *sequent = &scope->goal->sequent;
  Gathering gathering = {.scope = scope, .limit = SIZE_MAX};
  FOR_EACH_FORMULA (goal, sequent, IN_RIGHT) take(&gathering, goal->label);
  for (size_t i = 0; i < grounds->facts.count; i++) take(&gathering, grounds->facts.items[i]);
  const bool sampling = !grounds->listed && sequent_count(sequent, IN_FACTS) > budget;
  if (sampling) take(&gathering, scope->first_assumption);
  if (!grounds->listed && !sampling)
    FOR_EACH_FORMULA (fact, sequent, IN_FACTS)
      if (!scope_is_aside(scope, fact->label)) take(&gathering, fact->label);

  gathering.limit = gathering.labels.count + budget;
  for (size_t i = 0; i < gathering.variables.count && !gathering.cut_short; i++) {
    const Expr *variable = gathering.variables.items[i];
    const Label equation = trace_ghost(scope, trace_value(scope, variable))->equation;
    const Label shortcut = shortcuts ? (Label)map_get_number(shortcuts, equation) : 0;
    take(&gathering, shortcut ? shortcut : equation);
    if (sampling) take_newest_facts(&gathering, variable, budget / SHARE_OF_A_VARIABLE);
  }
  gathering.limit = SIZE_MAX;
  take_pins(&gathering);
  map_release(&gathering.taken);
  map_release(&gathering.seen);
  free(gathering.variables.items);
  return (Selection){gathering.labels, !sampling && !gathering.cut_short};
}
