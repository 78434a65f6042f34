/* Claims files (section 8). */
#ifndef VERIFY_CLAIMS_H
#define VERIFY_CLAIMS_H

#include "certificate.h"

/* Returns false, having said why, unless the file is a sequence of theorems. */
bool claims_read(FILE *file, const char *printed_path);

/* Only for a theorem of a valid certificate. */
void claims_offer(const Theorem *theorem);

/* Says on standard error why each claim that is not met is not. Returns whether all are. */
bool claims_met(const char *printed_path);

void claims_release(void);

#endif
