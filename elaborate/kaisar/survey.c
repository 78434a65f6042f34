/* One walk over the text of a proof. */
#include "kaisar/survey.h"

#include <string.h>

typedef struct {
  Pool *pool;
  Survey survey;
} Walk;

uint64_t place_of(Position position) {
  return (uint64_t)position.line << 32 | position.column;
}

bool survey_named_from(const Survey *survey, const Expr *variable, uint64_t place) {
  return map_get_number(&survey->last_uses, variable->index) >= place;
}

static void name_at(Survey *survey, Set variables, uint64_t place) {
  FOR_EACH_MEMBER (index, variables)
    if (map_get_number(&survey->last_uses, index) < place)
      map_put_number(&survey->last_uses, index, place);
}

void survey_name_for_ever(Survey *survey, Set variables) {
  name_at(survey, variables, UINT64_MAX);
}

static void walk_phrase(Walk *walk, const Phrase *phrase, uint64_t place) {
  if (phrase->expr) name_at(&walk->survey, phrase->expr->mentioned, place);
}

static void walk_operand(Walk *walk, const Operand *operand, uint64_t place) {
  walk_phrase(walk, &operand->phrase, place);
  if (operand->applied) walk_operand(walk, operand->applied, place);
  for (size_t i = 0; i < operand->arguments.count; i++)
    walk_operand(walk, &operand->arguments.items[i], place);
}

static void walk_block(Walk *walk, const Block *block);

static void walk_step(Walk *walk, const ProofStep *step) {
  const uint64_t place = place_of(step->position);
  if (place > walk->survey.last_step) walk->survey.last_step = place;
  if (step->variable.text) expr_variable(walk->pool, step->variable.text);
  const Phrase *phrases[] = {&step->pattern, &step->value, &step->rate, &step->domain.pattern};
  for (size_t i = 0; i < COUNT_OF(phrases); i++) walk_phrase(walk, phrases[i], place);
  if (step->forward) walk_operand(walk, step->forward, place);
  for (size_t i = 0; i < step->justification.using.count; i++)
    walk_operand(walk, &step->justification.using.items[i], place);
  for (size_t i = 0; i < step->arms.count; i++) {
    walk_phrase(walk, &step->arms.items[i].pattern, place);
    walk_block(walk, step->arms.items[i].block);
  }
  const Block *blocks[] = {step->block, step->rest, step->pre, step->ind, step->post};
  for (size_t i = 0; i < COUNT_OF(blocks); i++) walk_block(walk, blocks[i]);
}

static bool can_close(StepKind kind) {
  return kind == STEP_SHOW || kind == STEP_CASE || kind == STEP_CASES || kind == STEP_CON ||
         kind == STEP_AFTER;
}

static void walk_block(Walk *walk, const Block *block) {
  if (!block) return;
  const size_t count = block->steps.count;
  for (size_t i = 0; i < count; i++) walk_step(walk, &block->steps.items[i]);
  walk->survey.unfinished |= count == 0 || !can_close(block->steps.items[count - 1].kind);
}

static Set collect_bound(Arena *arena, Map *seen, const Expr *expr) {
  if (!expr || !(expr->traits & HAS_MODALITY)) return expr ? expr->may_bind : NULL;
  if (map_get(seen, expr->id)) return NULL;
  map_put(seen, expr->id, expr);
  const Set first = collect_bound(arena, seen, expr->part[0]);
  return set_union(arena, expr->may_bind,
                   set_union(arena, first, collect_bound(arena, seen, expr->part[1])));
}

Set bound_by_programs(Arena *arena, const Expr *expr) {
  Map seen = {0};
  const Set bound = collect_bound(arena, &seen, expr);
  map_release(&seen);
  return bound;
}

Survey survey_proof(Pool *pool, const Entry *entry) {
  Arena *arena = pool_arena(pool);
  Walk walk = {.pool = pool};
  walk.survey.model =
      set_union(arena, entry->theorem->free, bound_by_programs(arena, entry->theorem));
  walk_block(&walk, entry->proof);
  return walk.survey;
}

void survey_release(Survey *survey) {
  map_release(&survey->last_uses);
}
