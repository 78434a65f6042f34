/* Reading a file, and turning UTF-8, UTF-16, UTF-32 or Latin-1 into UTF-8 with plain line ends. */
#include "syntax/decode.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

enum { REPLACEMENT = 0xfffd, BYTE_ORDER_MARK = 0xfeff };

typedef struct {
  const char *bytes;
  size_t length, at;
  size_t width; /* of a code unit, in bytes */
  bool big_endian;
} Input;

const char *decode_load(Arena *arena, Text *bytes, const char *path) {
  const size_t limit = (size_t)MAX_FILE_MEGABYTES << 20;
  FILE *file = strcmp(path, "-") == 0 ? stdin : fopen(path, "rb");
  if (!file) return arena_format(arena, "%s", strerror(errno));
  char buffer[1 << 14];
  size_t count;
  while (bytes->length <= limit && (count = fread(buffer, 1, sizeof buffer, file)) > 0)
    text_add_bytes(bytes, buffer, count);
  const char *fault = ferror(file) ? arena_format(arena, "%s", strerror(errno)) : NULL;
  if (file != stdin) fclose(file);
  if (bytes->length <= limit) return fault;
  return arena_format(arena, "it is larger than the limit of %d MB", MAX_FILE_MEGABYTES);
}

bool is_scalar_value(uint32_t character) {
  return character <= 0x10ffff && (character < 0xd800 || character > 0xdfff);
}

size_t decode_utf8(const char *bytes, size_t length, uint32_t *character) {
  static const uint32_t LEAST[] = {0, 0, 0x80, 0x800, 0x10000};
  const unsigned char lead = (unsigned char)bytes[0];
  *character = lead;
  if (lead < 0x80) return 1;
  const size_t size = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  if (lead < 0xc2 || lead > 0xf4 || size > length) return 0;
  uint32_t code = lead & (0x7fU >> size);
  for (size_t i = 1; i < size; i++) {
    const unsigned char byte = (unsigned char)bytes[i];
    if ((byte & 0xc0) != 0x80) return 0;
    code = code << 6 | (byte & 0x3fU);
  }
  if (code < LEAST[size] || !is_scalar_value(code)) return 0;
  *character = code;
  return size;
}

void encode_utf8(Text *text, uint32_t character) {
  static const uint32_t LEAD[] = {0, 0xc0, 0xe0, 0xf0};
  unsigned more = character < 0x80 ? 0 : character < 0x800 ? 1 : character < 0x10000 ? 2 : 3;
  text_add_char(text, (char)(LEAD[more] | character >> (6 * more)));
  while (more-- > 0) text_add_char(text, (char)(0x80 | (character >> (6 * more) & 0x3f)));
}

/* Files that are said to be Latin-1 come from Windows, which has letters in place of controls. */
static uint32_t from_latin(uint32_t byte) {
  static const uint16_t WINDOWS[] = {
      0x20ac, 0xfffd, 0x201a, 0x0192, 0x201e, 0x2026, 0x2020, 0x2021, 0x02c6, 0x2030, 0x0160,
      0x2039, 0x0152, 0xfffd, 0x017d, 0xfffd, 0xfffd, 0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
      0x2013, 0x2014, 0x02dc, 0x2122, 0x0161, 0x203a, 0x0153, 0xfffd, 0x017e, 0x0178};
  return byte >= 0x80 && byte < 0xa0 ? WINDOWS[byte - 0x80] : byte;
}

static uint32_t unit_at(const Input *input, size_t at) {
  if (at + input->width > input->length) return REPLACEMENT;
  uint32_t unit = 0;
  for (size_t i = 0; i < input->width; i++)
    unit = unit << 8 |
           (unsigned char)input->bytes[at + (input->big_endian ? i : input->width - 1 - i)];
  return unit;
}

static uint32_t next_character(Input *input) {
  uint32_t character;
  if (input->width == 1) {
    const size_t size =
        decode_utf8(input->bytes + input->at, input->length - input->at, &character);
    input->at += size ? size : 1;
    return size ? character : from_latin(character);
  }
  character = unit_at(input, input->at);
  input->at += input->width;
  const uint32_t low = unit_at(input, input->at);
  if (input->width == 2 && character >> 10 == 0x36 && low >> 10 == 0x37) {
    input->at += input->width;
    return 0x10000 + ((character & 0x3ff) << 10 | (low & 0x3ff));
  }
  return is_scalar_value(character) ? character : REPLACEMENT;
}

/* An archive starts with a byte order mark or an ASCII character, and either shows the encoding. */
static Input detect_encoding(const char *bytes, size_t length) {
  for (size_t i = 0; i < 4; i++) {
    const Input input = {bytes, length, 0, i < 2 ? 4 : 2, i % 2 == 1};
    const uint32_t first = unit_at(&input, 0);
    if (first == BYTE_ORDER_MARK || (first > 0 && first < 0x80)) return input;
  }
  return (Input){bytes, length, 0, 1, false};
}

static bool transcode(Text *text, Input input) {
  uint32_t last = 0;
  while (input.at < input.length) {
    const uint32_t character = next_character(&input);
    if (character == 0) return false;
    const bool dropped =
        (character == '\n' && last == '\r') || (character == BYTE_ORDER_MARK && text->length == 0);
    if (!dropped) encode_utf8(text, character == '\r' ? '\n' : character);
    last = character;
  }
  return true;
}

const Source *decode_source(Arena *arena, const char *path, const char *bytes, size_t length,
                            const char **fault) {
  Text text = {0};
  *fault = NULL;
  if (length >= 2 && memcmp(bytes, "\x1f\x8b", 2) == 0)
    *fault = "this is a compressed file and not a model; to check a certificate, use kaisar-verify";
  else if (!transcode(&text, detect_encoding(bytes, length)))
    *fault = "this is not a text file: it has a NUL character";
  if (*fault) text_clear(&text);
  Source *source = ARENA_NEW(arena, Source);
  source->path = arena_string(arena, path, strlen(path));
  source->length = text.length;
  source->text = text_finish(&text, arena);
  return source;
}
