/* Allocation that cannot fail, arenas, and growing arrays. */
#include "support/memory.h"

#include <stdalign.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

enum { BLOCK_BYTES = 32 * 1024, FIRST_CAPACITY = 4 };

struct ArenaBlock {
  struct ArenaBlock *previous;
  max_align_t bytes[];
};

void out_of_memory(void) {
  fputs("kaisar: out of memory\n", stderr);
  _Exit(EXIT_OUT_OF_MEMORY);
}

/* Leaves headroom, so that callers may add a header or round up. */
static size_t bytes_for(size_t count, size_t size) {
  if (size != 0 && count > SIZE_MAX / 4 / size) out_of_memory();
  return count * size == 0 ? 1 : count * size;
}

void *allocate(size_t count, size_t size) {
  void *memory = calloc(1, bytes_for(count, size));
  if (!memory) out_of_memory();
  return memory;
}

static char *add_block(Arena *arena, size_t bytes) {
  struct ArenaBlock *block = allocate(1, sizeof *block + bytes);
  block->previous = arena->blocks;
  arena->blocks = block;
  return (char *)block->bytes;
}

void *arena_allocate(Arena *arena, size_t count, size_t size) {
  const size_t unit = alignof(max_align_t);
  const size_t bytes = (bytes_for(count, size) + unit - 1) / unit * unit;
  if (bytes > BLOCK_BYTES / 4) return add_block(arena, bytes);
  if (!arena->next || bytes > arena->left) {
    arena->next = add_block(arena, BLOCK_BYTES);
    arena->left = BLOCK_BYTES;
  }
  void *memory = arena->next;
  arena->next += bytes;
  arena->left -= bytes;
  return memory;
}

void *arena_copy(Arena *arena, const void *items, size_t count, size_t size) {
  void *copy = arena_allocate(arena, count, size);
  if (count > 0) memcpy(copy, items, count * size);
  return copy;
}

char *arena_string(Arena *arena, const char *text, size_t length) {
  char *copy = arena_allocate(arena, length + 1, 1);
  if (length > 0) memcpy(copy, text, length);
  return copy;
}

char *arena_vformat(Arena *arena, const char *format, va_list arguments) {
  va_list again;
  va_copy(again, arguments);
  const int length = vsnprintf(NULL, 0, format, again);
  va_end(again);
  if (length < 0) out_of_memory();
  char *text = arena_allocate(arena, (size_t)length + 1, 1);
  vsnprintf(text, (size_t)length + 1, format, arguments);
  return text;
}

char *arena_format(Arena *arena, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  char *text = arena_vformat(arena, format, arguments);
  va_end(arguments);
  return text;
}

void arena_release(Arena *arena) {
  while (arena->blocks) {
    struct ArenaBlock *block = arena->blocks;
    arena->blocks = block->previous;
    free(block);
  }
  *arena = (Arena){0};
}

void *vector_reserve(Arena *arena, void *items, size_t count, size_t *capacity, size_t size) {
  if (items && count < *capacity) return items;
  *capacity = count < FIRST_CAPACITY ? FIRST_CAPACITY : 2 * count;
  if (arena) {
    void *larger = arena_allocate(arena, *capacity, size);
    return items ? memcpy(larger, items, count * size) : larger;
  }
  void *larger = realloc(items, bytes_for(*capacity, size));
  if (!larger) out_of_memory();
  return larger;
}
