/* Files of the source tree that are compiled into `kaisar`, so that it needs none installed. */
#ifndef CERTIFY_EMBEDDED_EMBEDDED_H
#define CERTIFY_EMBEDDED_EMBEDDED_H

#include "support/text.h"

typedef struct {
  const char *path; /* from the root of the source tree */
  const char *text;
} EmbeddedFile;

/* Written by embed.sh, from the list in embedded.mk. The last has no path. */
extern const EmbeddedFile EMBEDDED_FILES[];

const char *embedded_text(const char *path);

typedef struct {
  const char *name, *value;
} Slot;

/* Adds an embedded file with each {{name}} replaced by its value, which is not searched in turn.
   The last slot has no name. */
void embedded_fill(Text *text, const char *path, const Slot *slots);

#endif
