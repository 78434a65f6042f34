/* The bytes of a certificate's document, from a file that may be gzip (section 2). */
#ifndef VERIFY_INPUT_H
#define VERIFY_INPUT_H

#include "check.h"

#include <stdio.h>

void input_begin(FILE *file);

/* Returns 0 only at the end of a file that is sound to its last byte. */
size_t input_read(char *buffer, size_t size);

void input_release(void);

#endif
