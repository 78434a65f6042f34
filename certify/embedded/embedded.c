/* Finding embedded files, and filling in those that are templates. */
#include "certify/embedded/embedded.h"

#include <assert.h>
#include <string.h>

const char *embedded_text(const char *path) {
  const EmbeddedFile *file = EMBEDDED_FILES;
  while (file->path && strcmp(file->path, path) != 0) file++;
  assert(file->path);
  return file->text;
}

static const char *slot_value(const Slot *slot, const char *name, size_t length) {
  while (slot->name && (strncmp(slot->name, name, length) != 0 || slot->name[length])) slot++;
  assert(slot->name);
  return slot->value;
}

void embedded_fill(Text *text, const char *path, const Slot *slots) {
  const char *rest = embedded_text(path);
  for (const char *open; (open = strstr(rest, "{{"));) {
    text_add_bytes(text, rest, (size_t)(open - rest));
    const char *name = open + strlen("{{");
    const size_t length = strcspn(name, "}");
    text_add(text, slot_value(slots, name, length));
    rest = name + length + strlen("}}");
  }
  text_add(text, rest);
}
