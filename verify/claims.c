/* Reading claims, and comparing them with the theorems that were proved. */
#include "verifier.h"

#include <ctype.h>
#include <errno.h>

typedef struct Claim {
  struct Claim *next;
  const char *name;      /* as printed */
  const char *statement; /* on one line */
  const char *other; /* the statement of a theorem with this name that does not meet the claim */
  bool met;
} Claim;

static const char SPACE[] = " \t\r\n";

static Claim *claims;
static Text source;
static const char *rest; /* of the source, once that has been read */

static bool take(const char *word) {
  rest += strspn(rest, SPACE);
  const bool found = strncmp(rest, word, strlen(word)) == 0;
  if (found) rest += strlen(word);
  return found;
}

static void expect(const char *word) {
  REQUIRE(take(word), "expected '%s'", word);
}

/* Whether anything comes after the comments. */
static bool skip_comments(void) {
  while (take("/*")) {
    REQUIRE(strstr(rest, "*/"), "the comment has no end");
    rest = strstr(rest, "*/") + 2;
  }
  return *rest != '\0';
}

static const char *read_name(void) {
  expect("\"");
  const char *start = rest;
  while (*rest != '"' && (unsigned char)*rest >= ' ') rest += rest[0] == '\\' && rest[1] ? 2 : 1;
  REQUIRE(*rest == '"', "the name must end on its line");
  return copy_text(&for_ever, start, (size_t)(rest++ - start));
}

/* No statement has the word `End`. */
static const char *read_statement(void) {
  static Text text;
  text.count = 0;
  do {
    rest += strspn(rest, SPACE);
    text_add(&text, " ", 1);
    REQUIRE(isgraph((unsigned char)*rest), "expected a statement in ASCII, and then 'End.'");
    while (isgraph((unsigned char)*rest)) text_add(&text, rest++, 1);
  } while (!take("End."));
  return copy_text(&for_ever, text.items + 1, text.count - 1);
}

static void read_all(FILE *file) {
  char buffer[4096];
  do text_add(&source, buffer, fread(buffer, 1, sizeof buffer, file));
  while (!feof(file) && !ferror(file));
  REQUIRE(!ferror(file), "cannot read it: %s", strerror(errno));
  REQUIRE(strlen(source.items) == source.count, "a claims file must be UTF-8, with no zero byte");
  rest = source.items;
  take("\xef\xbb\xbf"); /* the byte order mark that some editors add */
  for (Claim **link = &claims; skip_comments(); link = &(*link)->next) {
    *link = allocate(&for_ever, sizeof **link);
    expect("Theorem");
    (*link)->name = read_name();
    expect("Problem");
    (*link)->statement = read_statement();
    expect("End.");
  }
  REQUIRE(claims, "a claims file must have a theorem");
}

bool claims_read(FILE *file, const char *path) {
  static jmp_buf handler;
  rejection = (struct Rejection){.handler = &handler};
  if (!setjmp(handler)) read_all(file);
  rejection.handler = NULL;
  if (!rejection.reason[0]) return true;
  size_t line = 1;
  for (const char *c = source.items; rest && c < rest; c++) line += *c == '\n';
  fprintf(stderr, "kaisar-verify: %s: line %zu: %s\n", escaped(path, AS_IS), line,
          rejection.reason);
  return false;
}

static bool is_word(char c) {
  return isalnum((unsigned char)c) || c == '_' || c == '.';
}

/* Passes over a space that does not count. No statement starts with one, or has two in a row. */
static const char *counting(const char *c) {
  return *c == ' ' && !(is_word(c[-1]) && is_word(c[1])) ? c + 1 : c;
}

/* Moves both to where they part. Returns whether that is the end of both. */
static bool agree(const char **a, const char **b) {
  while (**a && **a == **b) {
    *a = counting(*a + 1);
    *b = counting(*b + 1);
  }
  return **a == **b;
}

void claims_offer(const Theorem *theorem) {
  const char *name = escaped(theorem->name, AS_NAME);
  for (Claim *claim = claims; claim; claim = claim->next) {
    const char *claimed = claim->statement, *proved = theorem->statement;
    if (!same_text(claim->name, name)) continue;
    if (agree(&claimed, &proved)) claim->met = true;
    if (!claim->met && !claim->other)
      claim->other = copy_text(&for_ever, theorem->statement, strlen(theorem->statement));
  }
}

static void show_parting(const char *whose, const char *statement, const char *parting) {
  enum { AROUND = 40 };
  const int before = parting - statement < AROUND ? (int)(parting - statement) : AROUND;
  fprintf(stderr, "  %-8s %.*s\n%*s\n", whose, before + AROUND, parting - before, 12 + before, "^");
}

static void show_difference(const Claim *claim) {
  const char *claimed = claim->statement, *proved = claim->other;
  fputs("The claim is:\n", stderr);
  print_lines(stderr, claimed);
  fputs("The certificate proves:\n", stderr);
  print_lines(stderr, proved);
  fputs("They part here:\n", stderr);
  agree(&claimed, &proved);
  show_parting("claimed:", claim->statement, claimed);
  show_parting("proved:", claim->other, proved);
}

bool claims_met(const char *path) {
  bool all = true;
  for (const Claim *claim = claims; claim; claim = claim->next) {
    if (claim->met) continue;
    all = false;
    fprintf(stderr, "kaisar-verify: %s: ", escaped(path, AS_IS));
    fprintf(stderr, "the claim \"%s\" is not met: %s\n", escaped(claim->name, AS_IS),
            claim->other ? "the statements differ" : "no theorem of that name is proved");
    if (claim->other) show_difference(claim);
  }
  return all;
}
