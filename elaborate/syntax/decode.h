/* From a file, in whatever encoding an editor saved it, to a Source. */
#ifndef SYNTAX_DECODE_H
#define SYNTAX_DECODE_H

#include "support/source.h"
#include "support/text.h"

enum { MAX_FILE_MEGABYTES = 32 };

/* Adds the file's bytes. Returns NULL, or why it cannot be read. "-" is standard input. */
const char *decode_load(Arena *arena, Text *bytes, const char *path);

/* If the bytes are no text, the source is empty and `*fault` says why; otherwise that is NULL. */
const Source *decode_source(Arena *arena, const char *path, const char *bytes, size_t length,
                            const char **fault);

/* The length of the UTF-8 character at the start of the bytes, or 0 if there is none. */
size_t decode_utf8(const char *bytes, size_t length, uint32_t *character);
void encode_utf8(Text *text, uint32_t character);
/* Whether Unicode has a place for the character: it is in range, and no surrogate. */
bool is_scalar_value(uint32_t character);

#endif
