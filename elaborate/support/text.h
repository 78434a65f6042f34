/* A growing string or run of bytes. */
#ifndef SUPPORT_TEXT_H
#define SUPPORT_TEXT_H

#include "support/memory.h"

/* Empty when zeroed. Once anything is added, `bytes` ends in a NUL that `length` does not count. */
typedef struct {
  char *bytes;
  size_t length, capacity;
} Text;

void text_add_bytes(Text *text, const void *bytes, size_t length);
void text_add(Text *text, const char *string);
void text_add_char(Text *text, char character);
void text_format(Text *text, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Never NULL. Valid until the text changes. */
const char *text_string(const Text *text);
void text_clear(Text *text);
void text_release(Text *text);
/* Moves the string into the arena, and releases the text. */
char *text_finish(Text *text, Arena *arena);

#endif
