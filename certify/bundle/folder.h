/* Filling a new or empty folder: with all of the files, or with none. */
#ifndef CERTIFY_BUNDLE_FOLDER_H
#define CERTIFY_BUNDLE_FOLDER_H

#include "support/text.h"

typedef struct {
  const char *path; /* within the folder, and at most one folder down */
  Text bytes;
} File;

typedef VECTOR(File) Files;

/* Whether there is nothing at the path, or an empty folder. Complains if not. */
bool folder_is_free(const char *folder);

/* Writes the files in order, and never replaces one. If it fails it complains, and removes what it
   has put in the folder. */
bool folder_fill(const char *folder, const Files *files);

#endif
