/* Changes a valid certificate of one theorem in one place at a time, and checks each result.
   Usage: tamper XML FOLDER [SAMPLE]
   The changes: each element without children is dropped, doubled and renamed; each number in an
   attribute is raised and lowered; and each word there is replaced. With SAMPLE, about so many of
   them are tried, always the same ones. A result that is valid with another statement or name is
   written to FOLDER, for `--expect` to catch. No change within a note may make any difference. */
#include "verify/verifier.h"

#include <ctype.h>

static struct {
  char *xml, *changed, *statement, *name;
  size_t length;
  const char *folder;
  unsigned seed;
  size_t sample, changes; /* the second is known after a first pass that only counts */
  size_t counted, rejected, same, other, faults;
} run;

static Verdict check(char *bytes, size_t length) {
  FILE *file = fmemopen(bytes, length, "rb");
  const Verdict verdict = certificate_check(file, NULL);
  fclose(file);
  return verdict;
}

static void keep(size_t length) {
  char path[4096];
  snprintf(path, sizeof path, "%s/other-%zu.xml", run.folder, run.other);
  FILE *file = fopen(path, "wb");
  if (!file || fwrite(run.changed, 1, length, file) < length || fclose(file)) run.faults++;
}

/* Tries the certificate with the bytes from `from` to `to` replaced. */
static void change(const char *from, const char *to, const char *with, size_t length,
                   bool in_note) {
  run.counted++;
  if (!run.changes || (run.sample && (size_t)rand_r(&run.seed) % run.changes >= run.sample)) return;
  const size_t before = (size_t)(from - run.xml), after = run.length - (size_t)(to - run.xml);
  memcpy(run.changed, run.xml, before);
  memcpy(run.changed + before, with, length);
  memcpy(run.changed + before + length, to, after);
  const Theorem *theorem = check(run.changed, before + length + after).theorems;
  const bool same =
      theorem && same_text(theorem->statement, run.statement) && same_text(theorem->name, run.name);
  ++*(same ? &run.same : theorem ? &run.other : &run.rejected);
  if (theorem && !same) keep(before + length + after);
  if (in_note && !same) run.faults++, printf("a change to the note at byte %zu counts\n", before);
}

static size_t word_length(const char *start) {
  size_t length = 0;
  while (isalnum((unsigned char)start[length]) || start[length] == '_') length++;
  return length;
}

static void change_number(const char *start, const char *end, bool in_note) {
  char digits[32];
  const char *last = end - start > 9 ? end - 1 : start; /* of a long one, only the last digit */
  for (int step = -1; step <= 1; step += 2) {
    const int length = snprintf(digits, sizeof digits, "%ld", strtol(last, NULL, 10) + step);
    change(last, end, digits, (size_t)length, in_note);
  }
}

/* A word becomes a new one, and the one before it, which is likely to be in use. */
static void change_values(const char *tag, const char *end, bool in_note, const char **last_word) {
  bool quoted = false;
  for (const char *c = tag; c < end; c++) {
    quoted ^= *c == '"';
    if (*c == '&') c = strchr(c, ';');
    const size_t length = quoted ? word_length(c) : 0;
    if (length == 0) continue;
    if (isdigit((unsigned char)*c)) {
      change_number(c, c + length, in_note);
    } else {
      change(c, c + length, "unheard", strlen("unheard"), in_note);
      change(c, c + length, *last_word, word_length(*last_word), in_note);
      if (!in_note) *last_word = c;
    }
    c += length - 1;
  }
}

/* The next element with the same attributes, round each group. */
static const char *kin_of(const char *name, size_t length) {
  static const char KIN[] =
      " add subtract multiply min max add | negate inverse abs negate | true false true |"
      " equal not-equal less less-equal greater greater-equal equal | and or implies equivalent "
      "and |"
      " forall exists forall | box diamond box | sequence choice sequence | id swap mono id |"
      " true-right false-left weaken not-left not-right and-right or-left implies-left equivalence"
      " forall-right exists-left assign unfold dual split dX true-right |"
      " copy and-left or-right implies-right dW dI copy | forall-left exists-right forall-left ";
  char word[40];
  snprintf(word, sizeof word, " %.*s ", (int)length, name);
  const char *found = strstr(KIN, word);
  return found ? found + strlen(word) : NULL;
}

static void change_everywhere(void) {
  const char *last_word = "x";
  for (const char *tag = strstr(run.xml, "<theorem"); tag; tag = strchr(tag + 1, '<')) {
    const char *end = strchr(tag, '>') + 1, *name = tag + 1,
               *after_name = name + strcspn(name, " />");
    const bool in_note = strncmp(name, "note", 4) == 0;
    change_values(tag, end, in_note, &last_word);
    if (end[-2] != '/') continue;
    change(tag, end, "", 0, in_note);
    change(tag, tag, tag, (size_t)(end - tag), in_note);
    const char *kin = kin_of(name, (size_t)(after_name - name));
    if (kin) change(name, after_name, kin, strcspn(kin, " "), false);
  }
}

int main(int argc, char **argv) {
  FILE *file = argc == 3 || argc == 4 ? fopen(argv[1], "rb") : NULL;
  size_t capacity = 0;
  const ssize_t length = file ? getdelim(&run.xml, &capacity, '\0', file) : -1;
  if (file) fclose(file);
  polynomials_initialize();
  const Theorem *theorem = length > 0 ? check(run.xml, (size_t)length).theorems : NULL;
  if (!theorem || theorem->next) return fputs("Usage: tamper XML FOLDER [SAMPLE]\n", stderr), 2;
  run.length = (size_t)length;
  run.changed = malloc(2 * run.length);
  run.statement = strdup(theorem->statement);
  run.name = strdup(theorem->name);
  run.folder = argv[2];
  run.sample = argc == 4 ? strtoul(argv[3], NULL, 10) : 0;
  change_everywhere();
  run.changes = run.counted;
  change_everywhere();
  printf("%zu rejected, %zu same, %zu other\n", run.rejected, run.same, run.other);
  return run.faults > 0 || run.rejected == 0;
}
