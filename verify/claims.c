/* Reading claims, and comparing them with the theorems that were proved. */
#include "claims.h"

#include "print.h"

#include <ctype.h>
#include <errno.h>
#include <string.h>

typedef struct {
  Text name;      /* as printed */
  Text statement; /* on one line */
  Text other;     /* the statement of a theorem with this name that does not meet the claim */
  bool met;
} Claim;

static VECTOR(Claim) claims;
static Text source;
static const char *rest; /* of the source */

static const char SPACE[] = " \t\r\n";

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
    const char *end = strstr(rest, "*/");
    REQUIRE(end, "the comment has no end");
    rest = end + 2;
  }
  return *rest != '\0';
}

static void read_name(Text *name) {
  expect("\"");
  const char *start = rest;
  while (*rest != '"' && (unsigned char)*rest >= ' ') rest += rest[0] == '\\' && rest[1] ? 2 : 1;
  REQUIRE(*rest == '"', "the name must end on its line");
  text_add(name, start, (size_t)(rest++ - start));
}

/* No statement has the word `End`. */
static void read_statement(Text *statement) {
  text_add(statement, "", 0);
  while (!take("End.")) {
    const size_t length = strcspn(rest, SPACE);
    REQUIRE(length > 0, "the statement has no 'End.'");
    if (statement->count > 0) text_add(statement, " ", 1);
    for (const char *end = rest + length; rest < end; rest++) {
      REQUIRE(isgraph((unsigned char)*rest), "a statement must be printable ASCII");
      text_add(statement, rest, 1);
    }
  }
}

static void read_all(void *file) {
  char buffer[4096];
  text_add(&source, "", 0);
  for (size_t length; (length = fread(buffer, 1, sizeof buffer, file)) > 0;)
    text_add(&source, buffer, length);
  REQUIRE(!ferror(file), "cannot read it: %s", strerror(errno));
  REQUIRE(strlen(source.items) == source.count, "a claims file must have no zero byte");
  rest = source.items;
  take("\xef\xbb\xbf"); /* the byte order mark that some editors add */
  while (skip_comments()) {
    PUSH(claims, (Claim){0});
    expect("Theorem");
    read_name(&claims.items[claims.count - 1].name);
    expect("Problem");
    read_statement(&claims.items[claims.count - 1].statement);
    expect("End.");
  }
  REQUIRE(claims.count > 0, "a claims file must have a theorem");
}

bool claims_read(FILE *file, const char *printed_path) {
  rest = NULL;
  const bool read = attempt(read_all, file);
  size_t line = 1;
  for (const char *c = source.items; rest && c < rest; c++) line += *c == '\n';
  if (!read) fprintf(stderr, "kaisar-verify: %s: line %zu: %s\n", printed_path, line, rejection());
  RELEASE(source);
  return read;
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
  for (size_t i = 0; i < claims.count; i++) {
    Claim *claim = &claims.items[i];
    if (strcmp(claim->name.items, theorem->printed_name.items) != 0) continue;
    const char *claimed = claim->statement.items, *proved = theorem->statement.items;
    if (agree(&claimed, &proved))
      claim->met = true;
    else if (claim->other.count == 0)
      text_add(&claim->other, theorem->statement.items, theorem->statement.count);
  }
}

static void show_parting(const char *whose, const char *statement, const char *parting) {
  enum { AROUND = 40 };
  const int before = parting - statement < AROUND ? (int)(parting - statement) : AROUND;
  fprintf(stderr, "  %-8s %.*s\n%*s\n", whose, before + AROUND, parting - before, 12 + before, "^");
}

static void show_difference(const Claim *claim) {
  const char *claimed = claim->statement.items, *proved = claim->other.items;
  fputs("The claim is:\n", stderr);
  print_lines(stderr, claimed);
  fputs("The certificate proves:\n", stderr);
  print_lines(stderr, proved);
  agree(&claimed, &proved);
  fputs("They part here:\n", stderr);
  show_parting("claimed:", claim->statement.items, claimed);
  show_parting("proved:", claim->other.items, proved);
}

bool claims_met(const char *printed_path) {
  bool all = true;
  for (size_t i = 0; i < claims.count; i++) {
    const Claim *claim = &claims.items[i];
    if (claim->met) continue;
    all = false;
    Text name = {0};
    print_escaped(&name, claim->name.items, AS_IS);
    fprintf(stderr, "kaisar-verify: %s: the claim \"%s\" is not met: %s\n", printed_path,
            name.items,
            claim->other.count ? "the statements differ" : "no theorem of that name is proved");
    if (claim->other.count) show_difference(claim);
    RELEASE(name);
  }
  return all;
}

void claims_release(void) {
  for (size_t i = 0; i < claims.count; i++) {
    RELEASE(claims.items[i].name);
    RELEASE(claims.items[i].statement);
    RELEASE(claims.items[i].other);
  }
  RELEASE(claims);
}
