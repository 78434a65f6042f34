/* Containers. All memory is counted against its limit, and starts as zeros. */
#ifndef VERIFY_MEMORY_H
#define VERIFY_MEMORY_H

#include "check.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))

/* Has GMP's memory counted too. To be called before any use of GMP. */
void memory_count_numbers(void);

/* Rejects unless so many more bytes are within the limit. GMP itself cannot be told to stop. */
void memory_check(uint64_t added);

#define VECTOR(Item)                                                                               \
  struct {                                                                                         \
    Item *items;                                                                                   \
    size_t count, capacity;                                                                        \
  }
#define RESERVE(vector, wanted)                                                                    \
  ((vector).items = reserve((vector).items, &(vector).capacity, wanted, sizeof *(vector).items))
#define PUSH(vector, ...)                                                                          \
  (RESERVE(vector, (vector).count + 1), (vector).items[(vector).count++] = (__VA_ARGS__))
#define RELEASE(vector)                                                                            \
  ((vector).items = release((vector).items, (vector).capacity * sizeof *(vector).items),           \
   (vector).count = (vector).capacity = 0)

void *reserve(void *items, size_t *capacity, size_t wanted, size_t item_size);
void *release(void *block, size_t size); /* returns NULL */

/* Text ends with a zero byte, which is not counted, once anything has been added. */
typedef VECTOR(char) Text;

void text_add(Text *text, const char *bytes, size_t length);
void text_format(Text *text, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* An arena's allocations never move, and are released together. */
typedef struct {
  struct Chunk *newest;
  size_t used;
} Arena;

void *arena_allocate(Arena *arena, size_t size);
void arena_release(Arena *arena);

/* A table has one record for each key, so equal keys are equal pointers. */
typedef struct {
  VECTOR(struct Bucket) buckets;
  Arena records;
} Table;

/* The key's record: `header` bytes for the caller, zeros at first, then the key and a zero byte. */
void *intern(Table *table, size_t header, const void *key, size_t length);
void table_release(Table *table);

#endif
