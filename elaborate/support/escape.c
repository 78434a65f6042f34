/* Putting users' text into other languages so that it stays text. */
#include "support/escape.h"

#include <stdint.h>
#include <string.h>

enum { REPLACEMENT = 0xfffd };

/* Reads one character, and returns its length in bytes. A bad byte reads as the replacement. */
static size_t decode(const char *string, uint32_t *character) {
  static const uint32_t LEAST[] = {0, 0, 0x80, 0x800, 0x10000};
  const unsigned char *bytes = (const unsigned char *)string;
  *character = bytes[0] < 0x80 ? bytes[0] : REPLACEMENT;
  if (bytes[0] < 0xc2 || bytes[0] > 0xf4) return 1;
  const size_t length = bytes[0] < 0xe0 ? 2 : bytes[0] < 0xf0 ? 3 : 4;
  uint32_t code = bytes[0] & (0x7fU >> length);
  for (size_t i = 1; i < length; i++) {
    if ((bytes[i] & 0xc0) != 0x80) return 1;
    code = code << 6 | (bytes[i] & 0x3fU);
  }
  if (code < LEAST[length] || code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff)) return 1;
  *character = code;
  return length;
}

/* The characters that the printed form of a theorem escapes. */
static bool is_unseen(uint32_t character) {
  static const uint32_t RANGES[][2] = {{0, 0x1f},        {0x7f, 0x9f},     {0xad, 0xad},
                                       {0x61c, 0x61c},   {0x200b, 0x200f}, {0x2028, 0x202e},
                                       {0x2060, 0x206f}, {0xfeff, 0xfeff}, {0xe0000, 0xe007f}};
  for (size_t i = 0; i < COUNT_OF(RANGES); i++)
    if (character >= RANGES[i][0] && character <= RANGES[i][1]) return true;
  return false;
}

/* Each of these adds the character's escape, if it needs one, and says whether it did. */

static bool escape_json(Text *text, uint32_t character) {
  if (character == '"' || character == '\\')
    text_format(text, "\\%c", (char)character);
  else if (character == '\n')
    text_add(text, "\\n");
  else if (character <= 0xffff && is_unseen(character))
    text_format(text, "\\u%04x", character);
  else
    return false;
  return true;
}

static bool escape_xml(Text *text, uint32_t character, bool in_attribute) {
  const bool space = character == '\n' || character == '\t';
  if (character == '<' || character == '>' || character == '&')
    text_add(text, character == '<' ? "&lt;" : character == '>' ? "&gt;" : "&amp;");
  else if (character == '\r' || (in_attribute && (space || character == '"' || character == '\'')))
    text_format(text, "&#%u;", character);
  else if ((character < ' ' && !space) || character == 0xfffe || character == 0xffff)
    text_add(text, "\uFFFD");
  else
    return false;
  return true;
}

static bool escape_character(Text *text, Escape escape, uint32_t character) {
  if (escape == ESCAPE_JSON) return escape_json(text, character);
  if (escape == ESCAPE_XML || escape == ESCAPE_ATTRIBUTE)
    return escape_xml(text, character, escape == ESCAPE_ATTRIBUTE);
  if (!is_unseen(character) || (escape == ESCAPE_LINES && character == '\n')) return false;
  text_format(text, "\\u{%x}", character);
  return true;
}

void text_add_escaped(Text *text, Escape escape, const char *string) {
  while (*string) {
    uint32_t character;
    const size_t length = decode(string, &character);
    if (character == REPLACEMENT)
      text_add(text, "\uFFFD");
    else if (!escape_character(text, escape, character))
      text_add_bytes(text, string, length);
    string += length;
  }
}
