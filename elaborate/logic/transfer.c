/* An expression is sent as its id in the sender's pool. The first time, unless both ends know it,
   its shape follows. */
#include "logic/transfer.h"

#include "logic/prune.h"

void send_expr(Sender *sender, const Expr *expr) {
  wire_put_number(sender->wire, expr ? expr->id : 0);
  if (!expr || expr->id <= sender->shared || map_get(&sender->sent, expr->id)) return;
  map_put(&sender->sent, expr->id, expr);
  wire_put_number(sender->wire, expr->kind);
  wire_put_number(sender->wire, expr->index);
  wire_put_string(sender->wire, expr->name);
  for (size_t i = 0; i < EXPR_PARTS; i++) send_expr(sender, expr->part[i]);
}

const Expr *receive_expr(Receiver *receiver) {
  const uint32_t id = wire_number(&receiver->reader);
  if (id <= receiver->shared) return id ? pool_expr(receiver->pool, id) : NULL;
  const Expr *expr = map_get(&receiver->received, id);
  if (expr) return expr;
  Expr shape = {.kind = (ExprKind)wire_number(&receiver->reader)};
  shape.index = wire_number(&receiver->reader);
  shape.name = wire_string(&receiver->reader, pool_arena(receiver->pool));
  for (size_t i = 0; i < EXPR_PARTS; i++) shape.part[i] = receive_expr(receiver);
  expr = expr_intern(receiver->pool, &shape);
  map_put(&receiver->received, id, expr);
  return expr;
}

static void send_witness(Sender *sender, const Witness *witness) {
  Text *wire = sender->wire;
  wire_put_number(wire, (uint32_t)witness->lines.count);
  for (size_t i = 0; i < witness->lines.count; i++) {
    const Line *line = &witness->lines.items[i];
    wire_put_number(wire, line->kind);
    wire_put_number(wire, line->at);
    wire_put_number(wire, (uint32_t)line->lines.count);
    for (size_t j = 0; j < line->lines.count; j++) wire_put_number(wire, line->lines.items[j]);
    wire_put_number(wire, (uint32_t)line->terms.count);
    for (size_t j = 0; j < line->terms.count; j++) send_expr(sender, line->terms.items[j]);
    wire_put_number(wire, (uint32_t)line->by.count);
    for (size_t j = 0; j < line->by.count; j++) wire_put_string(wire, line->by.items[j]);
  }
}

static const Witness *receive_witness(Receiver *receiver) {
  WireReader *reader = &receiver->reader;
  Arena *arena = pool_arena(receiver->pool);
  Witness *witness = witness_new(receiver->pool);
  for (uint32_t lines = wire_number(reader); lines > 0; lines--) {
    Line line = {.kind = (LineKind)wire_number(reader)};
    line.at = wire_number(reader);
    for (uint32_t left = wire_number(reader); left > 0; left--)
      ARENA_PUSH(arena, line.lines, wire_number(reader));
    for (uint32_t left = wire_number(reader); left > 0; left--)
      ARENA_PUSH(arena, line.terms, receive_expr(receiver));
    for (uint32_t left = wire_number(reader); left > 0; left--)
      ARENA_PUSH(arena, line.by, wire_string(reader, arena));
    ARENA_PUSH(arena, witness->lines, line);
  }
  return witness;
}

/* Where a step keeps its arguments, so that both ends go through them in one order. */
typedef struct {
  Label *labels[4];
  const Expr **exprs[9];
} Arguments;

static Arguments arguments_of(Step *step) {
  return (Arguments){{&step->at, &step->with, &step->as[0], &step->as[1]},
                     {&step->formula, &step->term, &step->ghost, &step->slope, &step->offset,
                      &step->time, &step->moment, &step->ghosts, &step->solution}};
}

void send_proof(Sender *sender, Goal *goal) {
  goal_prune(goal);
  Goals goals = {0};
  goal_preorder(goal, &goals);
  for (size_t i = 0; i < goals.count; i++) {
    Step step = *goals.items[i]->step;
    const Arguments arguments = arguments_of(&step);
    wire_put_number(sender->wire, step.rule);
    for (size_t j = 0; j < COUNT_OF(arguments.labels); j++)
      wire_put_number(sender->wire, *arguments.labels[j]);
    for (size_t j = 0; j < COUNT_OF(arguments.exprs); j++) send_expr(sender, *arguments.exprs[j]);
    if (step.rule == RULE_ARITH) send_witness(sender, step.witness);
  }
  free(goals.items);
}

bool receive_proof(Receiver *receiver, Goal *goal) {
  Goals open = {0};
  PUSH(open, goal);
  bool applied = true;
  while (applied && open.count > 0) {
    Step step = {.rule = (Rule)wire_number(&receiver->reader)};
    const Arguments arguments = arguments_of(&step);
    for (size_t j = 0; j < COUNT_OF(arguments.labels); j++)
      *arguments.labels[j] = wire_number(&receiver->reader);
    for (size_t j = 0; j < COUNT_OF(arguments.exprs); j++)
      *arguments.exprs[j] = receive_expr(receiver);
    if (step.rule == RULE_ARITH) step.witness = receive_witness(receiver);
    Goal *next = open.items[--open.count];
    applied = derive(next, step).applied;
    for (size_t i = MAX_PREMISES; applied && i-- > 0;)
      if (next->premises[i]) PUSH(open, next->premises[i]);
  }
  free(open.items);
  if (!applied) goal_reset(goal);
  return applied;
}
