/* What became of one entry, and how a worker sends that back. */
#include "certify/outcome.h"

const char *status_name(Status status) {
  static const char *const NAMES[] = {
      [STATUS_PROVED] = "proved",   [STATUS_UNPROVED] = "unproved",
      [STATUS_REFUTED] = "refuted", [STATUS_UNSUPPORTED] = "unsupported",
      [STATUS_TIMEOUT] = "timeout", [STATUS_ERROR] = "error"};
  return NAMES[status];
}

void outcome_fail(Outcome *outcome, Arena *arena, Status status, const char *message,
                  const char *detail) {
  outcome->status = status;
  ARENA_PUSH(arena, outcome->errors, (Diagnostic){outcome->entry->position, message, detail});
}

/* An entry has at most two sources: that of its theorem, and that of its proof. */
static void send_diagnostics(Text *wire, const Entry *entry, const Diagnostics *diagnostics) {
  wire_put_number(wire, (uint32_t)diagnostics->count);
  for (size_t i = 0; i < diagnostics->count; i++) {
    const Diagnostic *diagnostic = &diagnostics->items[i];
    wire_put_number(wire, diagnostic->position.source == entry->position.source);
    wire_put_number(wire, diagnostic->position.line);
    wire_put_number(wire, diagnostic->position.column);
    wire_put_string(wire, diagnostic->message);
    wire_put_string(wire, diagnostic->detail);
  }
}

static Diagnostics receive_diagnostics(WireReader *reader, Arena *arena, const Entry *entry) {
  Diagnostics diagnostics = {0};
  for (uint32_t left = wire_number(reader); left > 0; left--) {
    Diagnostic diagnostic = {wire_number(reader) ? entry->position : entry->excerpt_start, 0, 0};
    diagnostic.position.line = wire_number(reader);
    diagnostic.position.column = wire_number(reader);
    diagnostic.message = wire_string(reader, arena);
    diagnostic.detail = wire_string(reader, arena);
    ARENA_PUSH(arena, diagnostics, diagnostic);
  }
  return diagnostics;
}

static void send_words(Text *wire, const Words *words) {
  wire_put_number(wire, (uint32_t)words->count);
  for (size_t i = 0; i < words->count; i++) wire_put_string(wire, words->items[i]);
}

static Words receive_words(WireReader *reader, Arena *arena) {
  Words words = {0};
  for (uint32_t left = wire_number(reader); left > 0; left--)
    ARENA_PUSH(arena, words, wire_string(reader, arena));
  return words;
}

void outcome_send(Text *wire, const Outcome *outcome) {
  wire_put_number(wire, outcome->status);
  send_diagnostics(wire, outcome->entry, &outcome->errors);
  send_diagnostics(wire, outcome->entry, &outcome->warnings);
  send_words(wire, &outcome->counterexample);
  send_words(wire, &outcome->open_goals);
  wire_put_string(wire, outcome->theorem);
  wire_put_number(wire, outcome->steps);
}

void outcome_receive(Outcome *outcome, Arena *arena, const Text *wire) {
  WireReader reader = {.wire = wire};
  outcome->status = (Status)wire_number(&reader);
  outcome->errors = receive_diagnostics(&reader, arena, outcome->entry);
  outcome->warnings = receive_diagnostics(&reader, arena, outcome->entry);
  outcome->counterexample = receive_words(&reader, arena);
  outcome->open_goals = receive_words(&reader, arena);
  outcome->theorem = wire_string(&reader, arena);
  outcome->steps = wire_number(&reader);
}
