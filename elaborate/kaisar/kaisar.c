/* Following a proof, block by block. */
#include "kaisar/kaisar.h"

#include "kaisar/leaf.h"
#include "kaisar/message.h"
#include "kaisar/steps/steps.h"

static const struct {
  bool (*follow)(Scope *scope);
  bool ends_invariants; /* so `finally` may be left out before it */
} STEPS[] = {
    [STEP_ASSUME] = {step_assume, true},
    [STEP_LET] = {step_let, false},
    [STEP_HAVE] = {step_have, false},
    [STEP_NOTE] = {step_note, false},
    [STEP_SHOW] = {step_show, true},
    [STEP_CASE] = {step_case, true},
    [STEP_OR] = {step_or, true},
    [STEP_CASES] = {step_cases, false},
    [STEP_FOCUS] = {step_focus, true},
    [STEP_STATE] = {step_state, false},
    [STEP_ASSIGN] = {step_assign, true},
    [STEP_ASSIGN_ANY] = {step_assign, true},
    [STEP_SOLVE] = {step_solve, false},
    [STEP_SOLVE_FOR] = {step_solve_for, true},
    [STEP_INV] = {step_inv, false},
    [STEP_GHOST] = {step_ghost, false},
    [STEP_FINALLY] = {step_finally, false},
    [STEP_CON] = {step_con, true},
    [STEP_AFTER] = {step_after, true},
};

const char *quoted_name(const Scope *scope, Name name, const char *otherwise) {
  return name.text ? arena_format(scope->arena, "`%s`", name.text) : otherwise;
}

bool follow_block(Scope *scope, const Block *block) {
  for (size_t i = 0; i < block->steps.count; i++) {
    const ProofStep *step = &block->steps.items[i];
    if (scope->shared->out_of_time) return false;
    if (!scope->goal)
      return fail_at(scope, step->position,
                     "no goal is left for this step: the one before closed it");
    scope_enter(scope, step);
    if (scope->chain && STEPS[step->kind].ends_invariants && !step_finally(scope)) return false;
    if (!STEPS[step->kind].follow(scope)) return false;
  }
  return true;
}

void prove_by_block(Scope *scope, const Block *block, const char *claim) {
  const Origin origin = scope->shared->derivation->origin;
  if (!scope->goal)
    fail_refused(scope);
  else if (!block)
    leaf_prove(scope, &(Grounds){0}, PROVER_AUTO, claim);
  else if (follow_block(scope, block) && scope->goal && !scope->shared->out_of_time)
    fail_with_goal(scope, block->end, scope->chain ? "Invariants end with `finally`.\n" : NULL,
                   "the proof stops here with a goal left");
  scope->shared->derivation->origin = origin;
}

/* Failures come in the order of the steps that are followed, which is nearly that of the text. */
static void sort_by_place(Failures failures) {
  for (size_t i = 1; i < failures.count; i++) {
    const Failure failure = failures.items[i];
    const uint64_t place = place_of(failure.diagnostic.position);
    size_t j = i;
    for (; j > 0 && place_of(failures.items[j - 1].diagnostic.position) > place; j--)
      failures.items[j] = failures.items[j - 1];
    failures.items[j] = failure;
  }
}

Failures kaisar_elaborate(const Search *search, const Entry *entry, Derivation *derivation) {
  Pool *pool = derivation->pool;
  Elaborator shared = {.search = search, .entry = entry, .derivation = derivation};
  shared.survey = survey_proof(pool, entry);
  shared.users_exprs = pool_size(pool);
  Scope scope = {&shared, pool, pool_arena(pool), .goal = derivation->root, .at = 1};
  prove_by_block(&scope, entry->proof, NULL);
  sort_by_place(shared.failures);
  survey_release(&shared.survey);
  map_release(&shared.ghosts);
  map_release(&shared.first_values);
  map_release(&shared.captions);
  map_release(&shared.fact_lines);
  map_release(&shared.state_lines);
  return shared.failures;
}
