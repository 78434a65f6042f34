/* Showing outcomes, as text and as JSON. */
#include "certify/results.h"

#include "certify/terminal.h"
#include "support/escape.h"

#include <string.h>

size_t count_proved(const Results *results) {
  size_t proved = 0;
  for (size_t i = 0; i < results->count; i++)
    proved += results->outcomes[i].status == STATUS_PROVED;
  return proved;
}

static bool wants_text(const Options *options) {
  const bool taken = options->output && strcmp(options->output, "-") == 0;
  return !taken && !(options->given & (OPTION_QUIET | OPTION_JSON));
}

void show_outcome(const Options *options, const Outcome *outcome) {
  for (size_t i = 0; i < outcome->errors.count; i++)
    show_diagnostic(SEVERITY_ERROR, &outcome->errors.items[i]);
  for (size_t i = 0; i < outcome->warnings.count; i++)
    show_diagnostic(SEVERITY_WARNING, &outcome->warnings.items[i]);
  if (!wants_text(options)) return;
  const char *status = status_name(outcome->status);
  Text line = {0};
  text_add_coloured(&line, stdout, outcome->status == STATUS_PROVED ? COLOUR_GREEN : COLOUR_RED,
                    status);
  text_format(&line, "%*s", (int)(strlen("unsupported ") - strlen(status)), "");
  text_add_escaped(&line, ESCAPE_LINE, outcome->entry->name);
  text_add_char(&line, '\n');
  text_send(&line, stdout);
}

static void add_string(Text *json, const char *before, const char *string) {
  text_format(json, "%s\"", before);
  text_add_escaped(json, ESCAPE_JSON, string);
  text_add_char(json, '"');
}

static void add_place(Text *json, Position position) {
  text_format(json, ", \"line\": %u, \"column\": %u", position.line, position.column);
}

static void add_diagnostics(Text *json, const char *key, const Diagnostics *diagnostics) {
  if (diagnostics->count == 0) return;
  text_format(json, ", \"%s\": [", key);
  for (size_t i = 0; i < diagnostics->count; i++) {
    const Diagnostic *diagnostic = &diagnostics->items[i];
    add_string(json, i ? ", {\"message\": " : "{\"message\": ", diagnostic->message);
    if (diagnostic->detail) add_string(json, ", \"detail\": ", diagnostic->detail);
    if (diagnostic->position.source)
      add_string(json, ", \"file\": ", diagnostic->position.source->path);
    add_place(json, diagnostic->position);
    text_add_char(json, '}');
  }
  text_add_char(json, ']');
}

/* All errors as one text, at the place of the first. */
static void add_message(Text *json, const Diagnostics *errors) {
  Text message = {0};
  for (size_t i = 0; i < errors->count; i++) {
    const Diagnostic *error = &errors->items[i];
    if (i > 0) text_format(&message, "\n%u:%u: ", error->position.line, error->position.column);
    text_add(&message, error->message);
    if (error->detail) text_format(&message, "\n%s", error->detail);
    while (message.length > 0 && message.bytes[message.length - 1] == '\n')
      message.bytes[--message.length] = '\0';
  }
  add_string(json, ", \"message\": ", text_string(&message));
  add_place(json, errors->items[0].position);
  text_release(&message);
}

static void add_outcome(Text *json, const Outcome *outcome) {
  add_string(json, "{\"name\": ", outcome->entry->name);
  add_string(json, ", \"status\": ", status_name(outcome->status));
  text_format(json, ", \"seconds\": %.4f", outcome->seconds);
  if (outcome->status == STATUS_PROVED) text_format(json, ", \"steps\": %u", outcome->steps);
  if (outcome->errors.count > 0) add_message(json, &outcome->errors);
  if (outcome->status == STATUS_REFUTED) {
    text_add(json, ", \"counterexample\": {");
    for (size_t i = 0; i < outcome->counterexample.count; i++)
      add_string(json, i % 2 ? ": " : i ? ", " : "", outcome->counterexample.items[i]);
    text_add_char(json, '}');
  }
  add_diagnostics(json, "errors", &outcome->errors);
  add_diagnostics(json, "warnings", &outcome->warnings);
  text_add_char(json, '}');
}

static void add_results(Text *json, const Results *results) {
  add_string(json, "{\"file\": ", results->file);
  text_add(json, ", \"entries\": [");
  for (size_t i = 0; i < results->count; i++) {
    text_add(json, i ? ",\n  " : "\n  ");
    add_outcome(json, &results->outcomes[i]);
  }
  text_add_char(json, ']');
  add_diagnostics(json, "errors", &results->faults);
  if (results->certificate) {
    add_string(json, ", \"certificate\": ", results->certificate);
    text_format(json, ", \"bytes\": %zu", results->certificate_bytes);
  }
  text_add(json, "}\n");
}

static void add_last_line(Text *text, const Results *results) {
  const size_t proved = count_proved(results);
  text_format(text, "%zu of %zu %s proved", proved, results->count,
              results->count == 1 ? "theorem" : "theorems");
  if (results->certificate) {
    text_add(text, "; wrote ");
    text_add_escaped(text, ESCAPE_LINE, results->certificate);
    text_format(text, " (%zu bytes), which kaisar-verify accepts", results->certificate_bytes);
  }
  text_add_char(text, '\n');
}

void show_summary(const Options *options, const Results *results) {
  Text text = {0};
  if (options->given & OPTION_JSON)
    add_results(&text, results);
  else if (wants_text(options) && results->count > 0)
    add_last_line(&text, results);
  text_send(&text, stdout);
}
