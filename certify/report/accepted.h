/* A certificate whose very bytes the verifier has accepted, and what it printed for them. */
#ifndef CERTIFY_REPORT_ACCEPTED_H
#define CERTIFY_REPORT_ACCEPTED_H

#include "certify/options.h"
#include "support/text.h"

/* One theorem in the verifier's printed form. */
typedef struct {
  const char *name; /* what stands between the quotes */
  const char *printed;
} Claim;

typedef struct {
  const char *name; /* of the file, without its folder */
  Text bytes;
  const char *sha256;
  VECTOR(Claim) claims;
} Accepted;

/* Reads the file, or standard input for "-", once, and has a private copy verified. Complains
   unless it returns EXIT_PROVED. The caller releases `bytes` either way. */
ExitStatus accepted_load(Accepted *certificate, Arena *arena, const char *path);

/* In lower-case hexadecimal. */
const char *sha256_of(Arena *arena, const Text *bytes);

#endif
