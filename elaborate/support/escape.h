/* Putting users' text into other languages so that it stays text. Bytes that are not UTF-8, and
   characters that the language cannot hold, become U+FFFD. */
#ifndef SUPPORT_ESCAPE_H
#define SUPPORT_ESCAPE_H

#include "support/text.h"

typedef enum {
  ESCAPE_JSON,      /* the inside of a string */
  ESCAPE_XML,       /* the content of an element, in HTML too */
  ESCAPE_ATTRIBUTE, /* the inside of a quoted attribute, in HTML too */
  ESCAPE_LINE,      /* one line on a terminal: control and bidirectional characters as \u{…} */
  ESCAPE_LINES,     /* the same, but line ends stay */
} Escape;

void text_add_escaped(Text *text, Escape escape, const char *string);

#endif
