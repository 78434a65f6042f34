/* Allocation that cannot fail, arenas, and growing arrays. */
#ifndef SUPPORT_MEMORY_H
#define SUPPORT_MEMORY_H

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdlib.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* The status with which a process ends when memory runs out. */
enum { EXIT_OUT_OF_MEMORY = 2 };
_Noreturn void out_of_memory(void);

/* Zeroed room for `count` items, to be released with free(). */
void *allocate(size_t count, size_t size) __attribute__((returns_nonnull));

/* Hands out zeroed memory that is all released at once. A zeroed Arena is empty. */
typedef struct {
  struct ArenaBlock *blocks;
  char *next;
  size_t left;
} Arena;

void *arena_allocate(Arena *arena, size_t count, size_t size) __attribute__((returns_nonnull));
void *arena_copy(Arena *arena, const void *items, size_t count, size_t size);
char *arena_string(Arena *arena, const char *text, size_t length);
char *arena_format(Arena *arena, const char *format, ...) __attribute__((format(printf, 2, 3)));
char *arena_vformat(Arena *arena, const char *format, va_list arguments)
    __attribute__((format(printf, 2, 0)));
void arena_release(Arena *arena);

#define ARENA_NEW(arena, Type) ((Type *)arena_allocate(arena, 1, sizeof(Type)))

/* A growing array, empty when zeroed. Grow one vector with only one of the two macros: after PUSH,
   free() its items; after ARENA_PUSH, the arena owns them. Both evaluate `vector` several times,
   and the item must not read or change the vector. */
#define VECTOR(Type)                                                                               \
  struct {                                                                                         \
    Type *items;                                                                                   \
    size_t count, capacity;                                                                        \
  }

#define ARENA_PUSH(arena, vector, ...)                                                             \
  ((vector).items = vector_reserve(arena, (void *)(vector).items, (vector).count,                  \
                                   &(vector).capacity, sizeof *(vector).items),                    \
   (void)((vector).items[(vector).count++] = (__VA_ARGS__)))
#define PUSH(vector, ...) ARENA_PUSH(NULL, vector, __VA_ARGS__)

void *vector_reserve(Arena *arena, void *items, size_t count, size_t *capacity, size_t size)
    __attribute__((returns_nonnull));

#endif
