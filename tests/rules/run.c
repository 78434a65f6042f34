/* Runs files of cases against the verifier's own code, and prints a line for each case.
   Usage: run [--keep FOLDER] FILE...
   With --keep, each case's certificate is left in FOLDER, as accepted-N.xml or rejected-N.xml. */
#define _GNU_SOURCE /* for fopencookie */
#include "tests/rules/notation.h"
#include "verify/verifier.h"

typedef struct {
  char *bytes;
  size_t length;
  FILE *file;
} Buffer;

typedef struct {
  Buffer lines, changes;
  char *name, *rejected, *prints;
  struct Work spent;
  size_t occupied;
  Buffer xml;
  size_t delivered; /* of the XML */
} Case;

static const char *keep;

static void begin(Buffer *buffer) {
  buffer->file = open_memstream(&buffer->bytes, &buffer->length);
}

static const char *contents(Buffer *buffer) {
  fflush(buffer->file);
  return buffer->bytes;
}

static void discard(Buffer *buffer) {
  fclose(buffer->file);
  free(buffer->bytes);
}

static const char *after(const char *line, const char *start) {
  return strncmp(line, start, strlen(start)) == 0 ? line + strlen(start) : NULL;
}

/* Writes the text with each «N text» as N copies, in which each § is the copy's number. */
static void write_repeating(FILE *out, const char *text) {
  for (const char *open; (open = strstr(text, "«")); text = strstr(open, "»") + strlen("»")) {
    fwrite(text, 1, (size_t)(open - text), out);
    char *body = NULL;
    const unsigned long count = strtoul(open + strlen("«"), &body, 10);
    const char *end = strstr(++body, "»");
    for (unsigned long copy = 1; copy <= count; copy++)
      for (const char *c = body; c < end; c++)
        if (*c == "§"[0] && c[1] == "§"[1])
          fprintf(out, "%lu", copy), c++;
        else
          putc_unlocked(*c, out);
  }
  fputs(text, out);
}

/* Writes the text with each \xNN as that byte. */
static void write_bytes(FILE *out, const char *text) {
  for (const char *escape; (escape = strstr(text, "\\x")); text = escape + 4) {
    fwrite(text, 1, (size_t)(escape - text), out);
    fputc((int)strtol((char[]){escape[2], escape[3], '\0'}, NULL, 16), out);
  }
  fputs(text, out);
}

/* Replaces the first OLD, for a line "OLD => NEW"; or all from FIRST to LAST, for "FIRST…LAST". */
static bool change(Buffer *xml, char *line) {
  char *arrow = strstr(line, " =>"), *dots = strstr(line, "…");
  if (!arrow) return false;
  *arrow = '\0';
  if (dots) *dots = '\0';
  const char *last = dots ? dots + strlen("…") : line;
  const char *start = strstr(contents(xml), line), *end = start ? strstr(start, last) : NULL;
  if (!end) return false;
  const size_t from = (size_t)(start - xml->bytes), to = (size_t)(end - xml->bytes) + strlen(last);
  fclose(xml->file);
  char *old = xml->bytes;
  const size_t length = xml->length;
  begin(xml);
  fwrite(old, 1, from, xml->file);
  write_bytes(xml->file, arrow[3] ? arrow + 4 : "");
  fwrite(old + to, 1, length - to, xml->file);
  free(old);
  return true;
}

/* Writes, on one line, the goal that the trace shows for the step, without the absurd formula. */
static void write_goal(FILE *out, const char *trace, unsigned long step) {
  char heading[40], absurd[40];
  snprintf(heading, sizeof heading, ", step %lu (", step);
  snprintf(absurd, sizeof absurd, "  %d: false\n", ABSURD);
  const char *line = strstr(trace, heading), *gap = "";
  while (line && (line = strchr(line, '\n')) && *++line == ' ') {
    if (after(line, absurd)) continue;
    const bool turnstile = after(line, "  |-");
    fprintf(out, "%s%.*s", turnstile && *gap ? " " : gap, (int)strcspn(line + 2, "\n"), line + 2);
    gap = turnstile ? " " : ", ";
  }
}

static bool has_premises(const char *trace, const char *premises) {
  Buffer found;
  begin(&found);
  for (const char *line = premises; *line; line = strchr(line, '\n') + 1) {
    const unsigned long step = strtoul(line, NULL, 10);
    fprintf(found.file, "%lu ", step);
    write_goal(found.file, trace, step);
    fputc('\n', found.file);
  }
  const bool same = strcmp(contents(&found), premises) == 0;
  if (!same) printf("# by step, the premises are\n%s# and should be\n%s", found.bytes, premises);
  discard(&found);
  return same;
}

static bool has_verdict(const Case *c, Verdict verdict) {
  const char *found = verdict.error ? verdict.error : verdict.theorems->statement;
  const bool fits = c->rejected ? verdict.error && strstr(found, c->rejected)
                                : !verdict.error && (!c->prints || strcmp(found, c->prints) == 0);
  if (!fits) printf("# %s %.300s\n", verdict.error ? "rejected at" : "accepted:", found);
  return fits;
}

static void keep_file(const Case *c, const char *extension, const Buffer *buffer) {
  static unsigned count;
  char path[4096];
  snprintf(path, sizeof path, "%s/%s-%04u.%s", keep, c->rejected ? "rejected" : "accepted", ++count,
           extension);
  FILE *file = fopen(path, "wb");
  if (!file || fwrite(buffer->bytes, 1, buffer->length, file) < buffer->length || fclose(file))
    abort();
}

/* Gives the verifier a little at a time, and charges it first for what the case says is spent. */
static ssize_t deliver(void *cookie, char *bytes, size_t size) {
  Case *c = cookie;
  const size_t left = c->xml.length - c->delivered, most = 1 + c->delivered / 2;
  size = size < left ? size : left;
  size = size < most ? size : most;
  if (c->delivered == 0) work = c->spent;
  memcpy(bytes, c->xml.bytes + c->delivered, size);
  c->delivered += size;
  return (ssize_t)size;
}

static Verdict verdict_of(Case *c, FILE *trace) {
  Region ballast = {0};
  release(&for_file); /* the last verdict */
  if (c->occupied) allocate(&ballast, c->occupied);
  FILE *file = fopencookie(c, "rb", (cookie_io_functions_t){.read = deliver});
  const Verdict verdict = certificate_check(file, trace);
  fclose(file);
  release(&ballast);
  return verdict;
}

static bool passes(Case *c) {
  Buffer premises, trace;
  begin(&c->xml);
  begin(&premises);
  begin(&trace);
  bool passed = notation_expand(contents(&c->lines), c->xml.file, premises.file);
  contents(&c->changes);
  char *later = NULL;
  for (char *line = strtok_r(c->changes.bytes, "\n", &later); line;
       line = strtok_r(NULL, "\n", &later))
    passed = passed && change(&c->xml, line);
  if (!passed) printf("# the case is miswritten\n");
  contents(&c->xml);
  if (keep) keep_file(c, "xml", &c->xml);
  if (keep) keep_file(c, "lines", &c->lines);
  const Verdict verdict = verdict_of(c, *contents(&premises) ? trace.file : NULL);
  passed = passed && has_verdict(c, verdict) && has_premises(contents(&trace), premises.bytes);
  discard(&c->xml);
  discard(&premises);
  discard(&trace);
  return passed;
}

/* Runs the case, if there is one, and clears it. */
static bool finish(Case *c, const char *path) {
  if (!c->name) return true;
  const bool passed = passes(c);
  printf("%s - %s: %s\n", passed ? "ok" : "not ok", path, c->name);
  discard(&c->lines);
  discard(&c->changes);
  free(c->name);
  free(c->rejected);
  free(c->prints);
  *c = (Case){0};
  return passed;
}

static void add_line(Case *c, const char *line) {
  const char *rest = NULL;
  if ((rest = after(line, "  rejected "))) {
    free(c->rejected);
    c->rejected = strdup(rest);
  } else if ((rest = after(line, "  prints "))) {
    free(c->prints);
    c->prints = strdup(rest);
  } else if ((rest = after(line, "  spent theorem "))) {
    c->spent.theorem = strtoull(rest, NULL, 10);
  } else if ((rest = after(line, "  spent file "))) {
    c->spent.file = strtoull(rest, NULL, 10);
  } else if ((rest = after(line, "  occupied "))) {
    c->occupied = strtoul(rest, NULL, 10);
  } else {
    FILE *out = (rest = after(line, "  change ")) ? c->changes.file : c->lines.file;
    write_repeating(out, rest ? rest : line);
    fputc('\n', out);
  }
}

static bool run_file(const char *path) {
  FILE *file = fopen(path, "r");
  if (!file) return perror(path), false;
  Case c = {0};
  bool passed = true;
  char line[4096];
  while (fgets(line, sizeof line, file)) {
    line[strcspn(line, "\n")] = '\0';
    if (line[0] == ' ' && c.name) add_line(&c, line);
    if (line[0] == ' ' || line[0] == '#' || line[0] == '\0') continue;
    passed &= finish(&c, path);
    c.name = strdup(line);
    begin(&c.lines);
    begin(&c.changes);
  }
  fclose(file);
  return finish(&c, path) && passed;
}

int main(int argc, char **argv) {
  if (argc > 2 && strcmp(argv[1], "--keep") == 0) keep = argv[2];
  polynomials_initialize();
  bool passed = true;
  for (int i = keep ? 3 : 1; i < argc; i++) passed &= run_file(argv[i]);
  return passed ? 0 : 1;
}
