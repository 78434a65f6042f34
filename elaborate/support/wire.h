/* Numbers and strings as bytes, for sending between two processes of one program. */
#ifndef SUPPORT_WIRE_H
#define SUPPORT_WIRE_H

#include "support/text.h"

#include <stdint.h>

void wire_put_number(Text *wire, uint32_t number);
/* The string may be NULL. */
void wire_put_string(Text *wire, const char *string);

/* Past the end, it reads zeros and NULLs. */
typedef struct {
  const Text *wire;
  size_t at;
} WireReader;

uint32_t wire_number(WireReader *reader);
const char *wire_string(WireReader *reader, Arena *arena);

#endif
