/* Numbers and strings as bytes. A string is its length plus one, then its characters. */
#include "support/wire.h"

#include <string.h>

void wire_put_number(Text *wire, uint32_t number) {
  text_add_bytes(wire, &number, sizeof number);
}

void wire_put_string(Text *wire, const char *string) {
  wire_put_number(wire, string ? (uint32_t)strlen(string) + 1 : 0);
  if (string) text_add(wire, string);
}

static const char *take(WireReader *reader, size_t length) {
  if (length > reader->wire->length - reader->at) return NULL;
  reader->at += length;
  return text_string(reader->wire) + reader->at - length;
}

uint32_t wire_number(WireReader *reader) {
  uint32_t number = 0;
  const char *bytes = take(reader, sizeof number);
  if (bytes) memcpy(&number, bytes, sizeof number);
  return number;
}

const char *wire_string(WireReader *reader, Arena *arena) {
  const uint32_t size = wire_number(reader);
  const char *bytes = size > 0 ? take(reader, size - 1) : NULL;
  return bytes ? arena_string(arena, bytes, size - 1) : NULL;
}
