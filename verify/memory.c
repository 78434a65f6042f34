/* Vectors, text, arenas and tables. */
#include "memory.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <gmp.h>

static size_t in_use;

void memory_check(uint64_t added) {
  LIMIT(in_use + added, MAX_MEMORY, "bytes of memory");
}

void *reserve(void *items, size_t *capacity, size_t wanted, size_t item_size) {
  if (wanted <= *capacity) return items;
  const size_t larger = wanted > 2 * *capacity ? wanted : 2 * *capacity;
  const uint64_t added = (uint64_t)(larger - *capacity) * item_size;
  memory_check(added);
  char *moved = realloc(items, larger * item_size);
  REQUIRE(moved, OUT_OF_MEMORY);
  memset(moved + *capacity * item_size, 0, added);
  in_use += added;
  *capacity = larger;
  return moved;
}

void *release(void *block, size_t size) {
  free(block);
  in_use -= size;
  return NULL;
}

/* GMP allows no way back from a failed allocation, so this one cannot merely reject. */
static void *number_resize(void *block, size_t old_size, size_t size) {
  void *moved = realloc(block, size);
  if (!moved) give_up(OUT_OF_MEMORY);
  in_use += size - old_size;
  return moved;
}

static void *number_allocate(size_t size) {
  return number_resize(NULL, 0, size);
}

static void number_release(void *block, size_t size) {
  release(block, size);
}

void memory_count_numbers(void) {
  mp_set_memory_functions(number_allocate, number_resize, number_release);
}

void text_add(Text *text, const char *bytes, size_t length) {
  RESERVE(*text, text->count + length + 1);
  memcpy(text->items + text->count, bytes, length);
  text->count += length;
  text->items[text->count] = '\0';
}

void text_format(Text *text, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const size_t length = (size_t)vsnprintf(NULL, 0, format, arguments);
  va_end(arguments);
  RESERVE(*text, text->count + length + 1);
  va_start(arguments, format);
  vsnprintf(text->items + text->count, length + 1, format, arguments);
  va_end(arguments);
  text->count += length;
}

typedef struct Chunk {
  struct Chunk *older;
  size_t size; /* in bytes, with this header */
} Chunk;

void *arena_allocate(Arena *arena, size_t size) {
  enum { ALIGNMENT = 8, FIRST_CHUNK = 1000, LATER_CHUNK = 16000 };
  size = (size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
  if (!arena->newest || arena->used + size > arena->newest->size) {
    const size_t wanted = size + (arena->newest ? LATER_CHUNK : FIRST_CHUNK);
    size_t capacity = 0;
    Chunk *chunk = reserve(NULL, &capacity, wanted, 1);
    *chunk = (Chunk){arena->newest, capacity};
    *arena = (Arena){chunk, sizeof *chunk};
  }
  arena->used += size;
  return (char *)arena->newest + arena->used - size;
}

void arena_release(Arena *arena) {
  while (arena->newest) {
    Chunk *chunk = arena->newest;
    arena->newest = chunk->older;
    release(chunk, chunk->size);
  }
}

typedef struct Bucket {
  const char *key; /* within its record; NULL if the bucket is empty */
  uint32_t length, hash;
} Bucket;

static uint32_t hash_of(const char *key, size_t length) {
  uint64_t hash = length;
  for (size_t i = 0; i < length; i += sizeof hash) {
    uint64_t word = 0;
    memcpy(&word, key + i, length - i < sizeof word ? length - i : sizeof word);
    hash = (hash ^ (hash >> 29) ^ word) * 0x9e3779b97f4a7c15;
  }
  return (uint32_t)(hash >> 32);
}

/* The bucket that has the key, or the empty one for it. Keys made to collide only waste work. */
static Bucket *probe(const Table *table, Bucket wanted) {
  for (size_t i = wanted.hash;; i++) {
    Bucket *bucket = &table->buckets.items[i & (table->buckets.capacity - 1)];
    if (!bucket->key) return bucket;
    const bool alike = bucket->hash == wanted.hash && bucket->length == wanted.length;
    if (alike && memcmp(bucket->key, wanted.key, wanted.length) == 0) return bucket;
    spend(alike ? 1 + wanted.length : 1);
  }
}

/* The capacity is a power of two, and at most three quarters of it are used. */
static void enlarge(Table *table) {
  Table larger = {.buckets.count = table->buckets.count, .records = table->records};
  RESERVE(larger.buckets, table->buckets.capacity ? 2 * table->buckets.capacity : 64);
  for (size_t i = 0; i < table->buckets.capacity; i++) {
    size_t place = table->buckets.items[i].hash;
    if (!table->buckets.items[i].key) continue;
    while (larger.buckets.items[place &= larger.buckets.capacity - 1].key) place++;
    larger.buckets.items[place] = table->buckets.items[i];
  }
  RELEASE(table->buckets);
  *table = larger;
}

void *intern(Table *table, size_t header, const void *key, size_t length) {
  spend(8 + length / 4);
  if (4 * table->buckets.count >= 3 * table->buckets.capacity) enlarge(table);
  Bucket wanted = {key, (uint32_t)length, hash_of(key, length)};
  Bucket *bucket = probe(table, wanted);
  if (!bucket->key) {
    char *record = arena_allocate(&table->records, header + length + 1);
    wanted.key = memcpy(record + header, key, length);
    *bucket = wanted;
    table->buckets.count++;
  }
  return (char *)bucket->key - header;
}

void table_release(Table *table) {
  RELEASE(table->buckets);
  arena_release(&table->records);
}
