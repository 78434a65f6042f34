/* Reading a certificate's bytes, and having them verified. */
#include "certify/report/accepted.h"

#include "certify/output.h"
#include "certify/terminal.h"
#include "certify/verifier.h"
#include "support/process.h"

#include <errno.h>
#include <fcntl.h>
#include <nettle/sha2.h>
#include <string.h>
#include <unistd.h>

enum { MOST_BYTES = 2047 << 20 };

const char *sha256_of(Arena *arena, const Text *bytes) {
  struct sha256_ctx context;
  uint8_t digest[SHA256_DIGEST_SIZE];
  sha256_init(&context);
  sha256_update(&context, bytes->length, (const uint8_t *)text_string(bytes));
  sha256_digest(&context, sizeof digest, digest);
  Text digits = {0};
  for (size_t i = 0; i < sizeof digest; i++) text_format(&digits, "%02x", digest[i]);
  return text_finish(&digits, arena);
}

/* Returns 0, or the number of the error. */
static int read_file(const char *path, Text *bytes) {
  const int file = strcmp(path, "-") == 0 ? dup(STDIN_FILENO) : open(path, O_RDONLY);
  if (file < 0) return errno;
  do errno = 0;
  while (bytes->length <= MOST_BYTES && read_some(file, bytes));
  const int error = bytes->length > MOST_BYTES ? EFBIG : errno;
  close(file);
  return error;
}

typedef struct {
  const char *path;
  VerifierResult verdict;
  Text output;
} Hearing;

/* The verifier's words get the user's name for the file in place of the copy's. */
static bool verifier_accepts(const char *copy, void *argument) {
  Hearing *hearing = argument;
  Text said = {0};
  hearing->verdict = verifier_run(copy, &said);
  if (hearing->verdict == VERIFIER_ACCEPTS) {
    hearing->output = said;
    return true;
  }
  while (said.length > 0 && said.bytes[said.length - 1] == '\n') said.bytes[--said.length] = '\0';
  const char *rest = text_string(&said);
  for (const char *found; (found = strstr(rest, copy)); rest = found + strlen(copy))
    text_format(&hearing->output, "%.*s%s", (int)(found - rest), rest, hearing->path);
  text_add(&hearing->output, rest);
  text_release(&said);
  return false;
}

/* Neither a printed name nor a statement can hold the lines that end a theorem. */
static void split_claims(Accepted *certificate, Arena *arena, const char *rest) {
  static const char START[] = "Theorem \"";
  static const char END[] = "\nEnd.\nEnd.\n";
  for (const char *end; strncmp(rest, START, strlen(START)) == 0 && (end = strstr(rest, END));) {
    end += strlen(END);
    const char *name = rest + strlen(START);
    const Claim claim = {arena_string(arena, name, strcspn(name, "\n") - strlen("\"")),
                         arena_string(arena, rest, (size_t)(end - rest))};
    ARENA_PUSH(arena, certificate->claims, claim);
    rest = end + strspn(end, "\n");
  }
}

ExitStatus accepted_load(Accepted *certificate, Arena *arena, const char *path) {
  *certificate = (Accepted){.name = strcmp(path, "-") == 0 ? "input.kcert" : path_base(path)};
  const int error = read_file(path, &certificate->bytes);
  if (error) {
    complain("cannot read %s: %s", path, strerror(error));
    return EXIT_TROUBLE;
  }
  Hearing hearing = {.path = path, .verdict = VERIFIER_FAILS};
  const OutputResult result = output_write(NULL, &certificate->bytes, verifier_accepts, &hearing);
  const char *output = text_finish(&hearing.output, arena);
  if (result == OUTPUT_FAILED) return EXIT_TROUBLE;
  if (hearing.verdict == VERIFIER_REJECTS) {
    complain("kaisar-verify rejects %s, so nothing is written:\n%s", path, output);
    return EXIT_UNPROVED;
  }
  if (hearing.verdict == VERIFIER_ACCEPTS) split_claims(certificate, arena, output);
  if (certificate->claims.count == 0) {
    complain("%s", hearing.verdict == VERIFIER_FAILS ? output : "kaisar-verify prints no theorem");
    return EXIT_TROUBLE;
  }
  certificate->sha256 = sha256_of(arena, &certificate->bytes);
  return EXIT_PROVED;
}
