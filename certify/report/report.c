/* `kaisar report`. */
#include "certify/report/report.h"

#include "certify/output.h"
#include "certify/report/page.h"
#include "certify/terminal.h"
#include "support/escape.h"

#include <string.h>

/* Where the page goes, or NULL after a complaint. */
static const char *destination(Arena *arena, const char *certificate, const char *path) {
  if (!path && strcmp(certificate, "-") == 0) {
    complain("standard input has no name to give its report; use -o");
    return NULL;
  }
  if (!path)
    return destination(arena, certificate, path_with_extension(arena, certificate, ".html"));
  if (strcmp(path, "-") != 0 && same_file(path, certificate)) {
    complain("the report would overwrite its certificate %s; use another -o", path);
    return NULL;
  }
  return path;
}

static ExitStatus publish(const Accepted *certificate, const char *path) {
  if (!output_possible(path)) return EXIT_TROUBLE;
  Text page = page_of(certificate);
  const bool written = output_write(path, &page, NULL, NULL) == OUTPUT_WRITTEN;
  text_release(&page);
  if (!written) return EXIT_TROUBLE;
  if (strcmp(path, "-") == 0) return EXIT_PROVED;
  Text line = {0};
  text_add(&line, "wrote ");
  text_add_escaped(&line, ESCAPE_LINE, path);
  text_add_char(&line, '\n');
  text_send(&line, stdout);
  return EXIT_PROVED;
}

ExitStatus command_report(Pool *pool, const Options *options) {
  const char *input = options->operands.items[0];
  const char *path = destination(pool_arena(pool), input, options->output);
  if (!path) return EXIT_TROUBLE;
  Accepted certificate;
  ExitStatus status = accepted_load(&certificate, pool_arena(pool), input);
  if (status == EXIT_PROVED) status = publish(&certificate, path);
  text_release(&certificate.bytes);
  return status;
}
