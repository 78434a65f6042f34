/* Putting the page together, within a size that a browser can bear. It says what it leaves out. */
#include "certify/report/page.h"

#include "certify/embedded/embedded.h"
#include "certify/report/data.h"
#include "certify/report/proof.h"
#include "certify/report/statement.h"
#include "certify/report/typeset.h"
#include "certify/terminal.h"
#include "support/clock.h"
#include "support/escape.h"
#include "support/process.h"
#include "syntax/print.h"

#include <string.h>

enum {
  MOST_THEOREMS = 1000,
  MOST_PROOFS = 300,
  ROOM_FOR_THEOREMS = 4 << 20,
  ROOM_FOR_PROOFS = 12 << 20,
  LEAST_ROOM_FOR_A_PROOF = 10000,
  LONGEST_LAID_OUT = 30000, /* bytes of a printed theorem */
  LONGEST_QUOTED = 1 << 20,
  MOST_STEPS_OF_A_PROOF = 100000,
  READING_SECONDS = 300,
};

typedef struct {
  const Accepted *certificate;
  Arena arena;
  Text links, theorems, proofs, producer;
  size_t theorem_count, proof_count; /* of those shown */
} Page;

static const char *as_html(Page *page, const char *text) {
  Text html = {0};
  typeset_text(&html, text);
  return text_finish(&html, &page->arena);
}

static bool wants_theorem(const Page *page) {
  return page->theorem_count < page->certificate->claims.count &&
         page->theorem_count < MOST_THEOREMS && page->theorems.length < ROOM_FOR_THEOREMS;
}

static void quote_claim(Text *html, const Claim *claim, bool folded) {
  const size_t length = strlen(claim->printed);
  if (length > LONGEST_QUOTED) {
    text_format(html,
                "<p class=\"omitted\">The statement has %zu bytes, too many to show here. "
                "<code>kaisar-verify</code> prints it.</p>",
                length);
    return;
  }
  text_format(html,
              "<details class=\"exact\"%s><summary>The exact statement, as the verifier printed it"
              "</summary><pre>",
              folded ? "" : " open");
  text_add_escaped(html, ESCAPE_XML, claim->printed);
  text_add(html, "</pre></details>");
}

/* `statement` is NULL if it is only to be quoted. */
static void add_theorem(Page *page, Pool *pool, const Expr *statement) {
  const Claim *claim = &page->certificate->claims.items[page->theorem_count++];
  const size_t number = page->theorem_count;
  const char *name = as_html(page, claim->name);
  if (page->certificate->claims.count > 1)
    text_format(&page->links, "<li><a href=\"#theorem-%zu\">%s</a></li>\n", number, name);
  Text *html = &page->theorems;
  text_format(html,
              "<article class=\"theorem checked\" id=\"theorem-%zu\">\n<header><h3>Theorem %zu: "
              "<bdi>%s</bdi></h3><span class=\"badge\">Checked</span></header>\n",
              number, number, name);
  if (statement) lay_out_statement(html, pool, statement);
  text_add(html, "<footer>");
  quote_claim(html, claim, statement != NULL);
  if (page->proof_count == number)
    text_format(html, "<a class=\"screen\" href=\"#proof-%zu\">Go to its proof</a>", number);
  text_add(html, "</footer></article>\n");
}

/* A proof may take half of what is left, and the last one all of it. */
static size_t room_for_proof(const Page *page) {
  if (page->proof_count == MOST_PROOFS ||
      page->proofs.length + LEAST_ROOM_FOR_A_PROOF > ROOM_FOR_PROOFS)
    return 0;
  const bool last = page->theorem_count + 1 == page->certificate->claims.count;
  return (ROOM_FOR_PROOFS - page->proofs.length) / (last ? 1 : 2);
}

/* What is laid out must be what the verifier checked, to the letter. */
static bool is_claimed(const Claim *claim, const Theorem *theorem) {
  Text printed = {0};
  const bool same = print_theorem(&printed, theorem->name, theorem->statement) &&
                    strcmp(text_string(&printed), claim->printed) == 0;
  text_release(&printed);
  return same;
}

static bool read_back(Page *page, Reader *reader) {
  const Claim *claim = &page->certificate->claims.items[page->theorem_count];
  const size_t room = room_for_proof(page);
  Pool *pool = pool_new();
  Theorem theorem;
  bool faithful = reader_next(reader, pool, room ? MOST_STEPS_OF_A_PROOF : 0, &theorem) &&
                  is_claimed(claim, &theorem);
  if (faithful && room)
    faithful = add_proof(&page->proofs, pool, &theorem, ++page->proof_count,
                         as_html(page, claim->name), room);
  if (faithful)
    add_theorem(page, pool, strlen(claim->printed) <= LONGEST_LAID_OUT ? theorem.statement : NULL);
  pool_free(pool);
  return faithful;
}

/* For the command that the page offers to be copied. */
static const char *shell_word(Page *page, const char *name) {
  static const char PLAIN[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789._-";
  if (name[0] != '-' && !name[strspn(name, PLAIN)]) return name;
  Text word = {0};
  text_add(&word, name[0] == '-' ? "'./" : "'");
  for (; *name; name++) text_format(&word, *name == '\'' ? "'\\%c'" : "%c", *name);
  text_add_char(&word, '\'');
  return as_html(page, text_finish(&word, &page->arena));
}

static void note_omissions(Page *page) {
  const size_t count = page->certificate->claims.count;
  if (page->theorem_count < count)
    text_format(&page->theorems,
                "<p class=\"omitted\">This page shows only the first %zu of the %zu theorems. "
                "<code>kaisar-verify</code> prints them all.</p>\n",
                page->theorem_count, count);
  if (page->proof_count < count)
    text_format(&page->proofs,
                "<p class=\"omitted\">This page shows %zu of the %zu proofs. The verifier checked "
                "them all, and <code>kaisar-verify --trace</code> prints their steps.</p>\n",
                page->proof_count, count);
}

/* Releases the page. */
static void finish(Text *html, Page *page) {
  Arena *arena = &page->arena;
  const Accepted *certificate = page->certificate;
  const size_t count = certificate->claims.count;
  Text rules = {0};
  add_glossary_data(&rules);
  note_omissions(page);
  const char *producer = text_finish(&page->producer, arena);
  embedded_fill(
      html, "certify/report/assets/page.html",
      (const Slot[]){{"file", as_html(page, certificate->name)},
                     {"word", shell_word(page, certificate->name)},
                     {"bytes", arena_format(arena, "%zu", certificate->bytes.length)},
                     {"sha256", certificate->sha256},
                     {"proved", count == 1 ? "its theorem is"
                                           : arena_format(arena, "all %zu theorems are", count)},
                     {"producer", producer[0] ? producer : "unknown"},
                     {"version", KAISAR_VERSION},
                     {"links", text_finish(&page->links, arena)},
                     {"theorems", text_finish(&page->theorems, arena)},
                     {"proofs", text_finish(&page->proofs, arena)},
                     {"rules", text_finish(&rules, arena)},
                     {"style", embedded_text("certify/report/assets/style.css")},
                     {"script", embedded_text("certify/report/assets/script.js")},
                     {NULL, NULL}});
  arena_release(arena);
}

/* Replies with nothing if the certificate does not read back as the verifier read it. */
static void write_in_full(Text *html, void *argument) {
  Page *page = argument;
  Reader *reader = reader_open(&page->certificate->bytes);
  bool faithful = true;
  while (faithful && wants_theorem(page)) faithful = read_back(page, reader);
  if (reader_producer(reader)) typeset_text(&page->producer, reader_producer(reader));
  reader_close(reader);
  if (faithful) finish(html, page);
}

/* The exporter's rules may need far more memory or time for a strange proof than the verifier's
   did, so they run in a process with limits. */
Text page_of(const Accepted *certificate) {
  Page page = {.certificate = certificate};
  Child child = child_start(write_in_full, &page, clock_seconds() + READING_SECONDS);
  children_wait(&child, 1, child.deadline + 1);
  if (child.state == CHILD_REPLIED && child.reply.length > 0) return child.reply;

  const bool too_large = child.state == CHILD_OVERDUE || child.state == CHILD_OUT_OF_MEMORY;
  complain(
      "warning: the report on %s has only what kaisar-verify printed, as %s", certificate->name,
      too_large ? "the proofs are too large to show" : "reading it back met an internal error");
  text_clear(&child.reply);
  while (wants_theorem(&page)) add_theorem(&page, NULL, NULL);
  finish(&child.reply, &page);
  return child.reply;
}
