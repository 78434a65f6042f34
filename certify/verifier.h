/* Running `kaisar-verify`: the one beside this program, else the one on PATH. */
#ifndef CERTIFY_VERIFIER_H
#define CERTIFY_VERIFIER_H

#include "support/text.h"

typedef enum { VERIFIER_ACCEPTS, VERIFIER_REJECTS, VERIFIER_FAILS } VerifierResult;

/* Has a certificate verified. `output` gets the theorems and the verdict if it is accepted, and
   otherwise the reason. */
VerifierResult verifier_run(const char *certificate, Text *output);

#endif
