/* A growing string or run of bytes. */
#include "support/text.h"

#include <stdio.h>
#include <string.h>

/* Lengthens the text, and returns where the new bytes go. */
static char *extend(Text *text, size_t length) {
  if (!text->bytes || length >= text->capacity - text->length) {
    text->capacity = 2 * (text->length + length) + 32;
    char *larger = realloc(text->bytes, text->capacity);
    if (!larger) out_of_memory();
    text->bytes = larger;
  }
  text->length += length;
  text->bytes[text->length] = '\0';
  return text->bytes + text->length - length;
}

void text_add_bytes(Text *text, const void *bytes, size_t length) {
  char *end = extend(text, length);
  if (length > 0) memcpy(end, bytes, length);
}

void text_add(Text *text, const char *string) {
  text_add_bytes(text, string, strlen(string));
}

void text_add_char(Text *text, char character) {
  *extend(text, 1) = character;
}

void text_format(Text *text, const char *format, ...) {
  char small[128];
  va_list arguments;
  va_start(arguments, format);
  const int length = vsnprintf(small, sizeof small, format, arguments);
  va_end(arguments);
  if (length < 0) out_of_memory();
  if ((size_t)length < sizeof small) {
    text_add_bytes(text, small, (size_t)length);
    return;
  }
  va_start(arguments, format);
  vsnprintf(extend(text, (size_t)length), (size_t)length + 1, format, arguments);
  va_end(arguments);
}

const char *text_string(const Text *text) {
  return text->bytes ? text->bytes : "";
}

void text_clear(Text *text) {
  text->length = 0;
  if (text->bytes) text->bytes[0] = '\0';
}

void text_release(Text *text) {
  free(text->bytes);
  *text = (Text){0};
}

char *text_finish(Text *text, Arena *arena) {
  char *string = arena_string(arena, text_string(text), text->length);
  text_release(text);
  return string;
}
