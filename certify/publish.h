/* Putting the results of a run on disk. */
#ifndef CERTIFY_PUBLISH_H
#define CERTIFY_PUBLISH_H

#include "certify/results.h"

/* Writes the certificate of the proved entries, if the verifier accepts it and prints the very
   theorems that were claimed. An entry that it does not accept fails after all. Returns false if
   the file cannot be written or the verifier cannot be run. */
bool publish_certificate(Pool *pool, const Options *options, const char *path, Results *results);

/* Writes each open goal into the folder, which is made if need be. */
bool publish_open_goals(Arena *arena, const char *folder, const Results *results);

#endif
