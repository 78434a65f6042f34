/* The step after: a formula that holds between the first statement and the rest. */
#include "kaisar/execute.h"
#include "kaisar/expand.h"
#include "kaisar/implicit.h"
#include "kaisar/steps/steps.h"
#include "kaisar/trace.h"

/* Braces make a sequence one statement. */
static bool leads_with_statement(const Expr *formula) {
  return expr_is_modality(formula) &&
         (formula->part[0]->kind != EXPR_SEQUENCE || formula->part[0]->index == 1);
}

/* A state of the first block, as the second sees it. The second knows only the values that the
   variables had before the statement, as in `before`, and those that they have after it. */
static void carry_state(Scope *scope, const NamedState *inner, const Trace *before, Set changing) {
  NamedState state = {inner->name, *before, scope_formula(scope), inner->unknown, NULL};
  const Set yet_to_change = bound_by_programs(scope->arena, inner->goal);
  FOR_EACH_MEMBER (index, changing) {
    const Expr *variable = pool_variable(scope->pool, index);
    const Expr *value = trace_slot(scope, &inner->trace, variable).value;
    if (value == trace_slot(scope, before, variable).value) continue;
    if (set_has(yet_to_change, index))
      state.unknown = set_add(scope->arena, state.unknown, trace_name(scope, variable)->index);
    else
      state.trace.slots =
          trie_put(scope->arena, state.trace.slots, index, trie_get(scope->trace.slots, index));
  }
  scope_add_state(scope, state);
}

static void carry_states(Scope *scope, const NamedState *inner, const NamedState *outer,
                         const Trace *before, Set changing) {
  VECTOR(const NamedState *) newest_first = {0};
  for (; inner != outer; inner = inner->earlier) ARENA_PUSH(scope->arena, newest_first, inner);
  while (newest_first.count > 0)
    carry_state(scope, newest_first.items[--newest_first.count], before, changing);
}

/* The states that the first block starts by naming are this one, so the formula may use them. */
static void name_leading_states(Scope *scope, const Block *block) {
  Scope inner = *scope;
  for (size_t i = 0; i < block->steps.count && block->steps.items[i].kind == STEP_STATE; i++) {
    inner.step = &block->steps.items[i];
    step_state(&inner);
  }
  inner.step = scope->step;
  *scope = inner;
}

static bool cut_behind_statement(Scope *scope) {
  const ProofStep *step = scope->step;
  if (!implicit_until(scope, leads_with_statement, "a goal that starts with a program") ||
      !execute_take_over(scope, scope_formula(scope)->part[0]->may_bind))
    return false;
  const Expr *modality = scope_formula(scope);
  const Set changing = modality->part[0]->may_bind;
  name_leading_states(scope, step->block);
  const Expr *middle = expand_for_sequent(scope, &step->value, SORT_FORMULA, changing);
  if (!middle) return false;

  const Premises cut = derive_cut(scope->goal, expr_with_part(scope->pool, modality, 1, middle));
  Scope first = scope_branch(scope, goal_forget(cut.first, scope->at), cut.added);
  prove_by_block(&first, step->block, NULL);

  if (!scope_advance(scope, cut.second) || !execute_depart(scope, changing, (Spared){{cut.added}}))
    return false;
  const Trace before = scope->trace;
  const Step mono = {.rule = RULE_MONO, .at = scope->at, .with = cut.added};
  if (!execute_arrive(scope, changing, derive(scope->goal, mono).first)) return false;
  /* A state behind `focus` is one of another program. */
  carry_states(scope, first.focused ? first.at_focus : first.newest_state, scope->newest_state,
               &before, changing);
  scope_name_fact(scope, step->name, cut.added);
  return follow_block(scope, step->rest);
}

static bool is_all_in_braces(const Expr *formula) {
  return leads_with_statement(formula) && formula->part[0]->kind == EXPR_SEQUENCE &&
         formula->part[1]->kind != formula->kind;
}

/* Braces round all that is left may be meant to group it, or may only be those of a definition or
   of an outer `after`. The reading with fewer failures counts. */
bool step_after(Scope *scope) {
  if (!is_all_in_braces(scope_formula(scope))) return cut_behind_statement(scope);
  Failures *failures = &scope->shared->failures;
  /* With no room to spare, the second reading cannot write over the failures of the first. */
  const Failures before = {failures->items, failures->count, failures->count};
  Scope opened = *scope;
  const bool goes_on = implicit_step(&opened) && cut_behind_statement(&opened);
  const Failures if_opened = *failures;
  if (if_opened.count > before.count && !scope->shared->out_of_time) {
    *failures = before;
    scope_enter(scope, scope->step);
    const bool whole_goes_on = cut_behind_statement(scope);
    if (failures->count <= if_opened.count) return whole_goes_on;
    *failures = if_opened;
  }
  *scope = opened;
  return goes_on;
}
