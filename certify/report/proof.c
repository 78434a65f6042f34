/* The part of the page about one proof. All that comes from a note has the class "note". */
#include "certify/report/proof.h"

#include "certify/embedded/embedded.h"
#include "certify/report/data.h"
#include "certify/report/ghosts.h"
#include "certify/report/shape.h"
#include "certify/report/typeset.h"

#include <string.h>

enum { MOST_SOURCE_LINES = 5000 };

static void add_source_line(Text *html, size_t number, const char *from, size_t length) {
  Text line = {0};
  for (size_t i = 0; i < length; i++)
    text_add_bytes(&line, from[i] == '\t' ? "  " : &from[i], from[i] == '\t' ? 2 : 1);
  text_format(html, "<div data-line=\"%zu\">", number);
  typeset_text(html, text_string(&line));
  text_add(html, "</div>\n");
  text_release(&line);
}

static const char *source_listing(Arena *arena, const Note *source, size_t room) {
  if (!source->text || !source->text[0])
    return "<p class=\"omitted\">The certificate carries no source.</p>";
  Text html = {0};
  const size_t first = source->line ? source->line : 1;
  const char *rest = source->text;
  for (size_t i = 0; *rest && i < MOST_SOURCE_LINES && html.length < room; i++) {
    const size_t length = strcspn(rest, "\n");
    add_source_line(&html, first + i, rest, length);
    rest += length + (rest[length] == '\n');
  }
  if (*rest) text_add(&html, "<p class=\"omitted\">The rest is too long to show.</p>");
  return text_finish(&html, arena);
}

static const char *summary(Arena *arena, const Replay *replay) {
  const size_t count = replay->theorem->step_count;
  size_t witnesses = 0;
  for (size_t i = 0; i < replay->steps.count; i++)
    witnesses += replay->steps.items[i].goal->step->rule == RULE_ARITH;
  if (replay->steps.count < count)
    return arena_format(arena,
                        "The verifier checked all %zu steps. <strong>Only the first %zu are shown "
                        "here</strong>; <code>kaisar-verify --trace</code> prints every one.",
                        count, replay->steps.count);
  return arena_format(arena, "The verifier checked %zu step%s, with %zu arithmetic witness%s.",
                      count, count == 1 ? "" : "s", witnesses, witnesses == 1 ? "" : "es");
}

bool add_proof(Text *html, Pool *pool, const Theorem *theorem, size_t number, const char *name,
               size_t room) {
  Arena *arena = pool_arena(pool);
  Replay replay = replay_start(pool, theorem);
  Text data = {0};
  Text shape = {0};
  Text ghosts = {0};
  Text file = {0};
  add_proof_data(&data, &replay, room);
  add_shape(&shape, &replay);
  add_ghosts(&ghosts, &replay);
  typeset_text(&file, theorem->source.name ? theorem->source.name : "");
  embedded_fill(html, "certify/report/assets/proof.html",
                (const Slot[]){{"number", arena_format(arena, "%zu", number)},
                               {"name", name},
                               {"summary", summary(arena, &replay)},
                               {"shape", text_finish(&shape, arena)},
                               {"file", text_finish(&file, arena)},
                               {"source", source_listing(arena, &theorem->source, room)},
                               {"ghosts", text_finish(&ghosts, arena)},
                               {"data", text_finish(&data, arena)},
                               {NULL, NULL}});
  const bool retraced = !replay.derivation->refusal;
  replay_release(&replay);
  return retraced;
}
