/* Regions, and the vectors, text and tables that live in them. */
#define _DEFAULT_SOURCE 1 /* for madvise */
#include "support.h"

#include <stdarg.h>
#include <sys/mman.h>

#include <gmp.h>

typedef struct Chunk {
  struct Chunk *older;
  size_t size; /* in bytes, with this header */
} Chunk;

/* A vector whose items are in the region. */
typedef struct Tenant {
  struct Tenant *older;
  void *vector;
} Tenant;

typedef VECTOR(void) AnyVector;

Region for_witness, for_theorem, for_file, for_ever;
static size_t in_use;

void memory_check(uint64_t added) {
  LIMIT(in_use + added, MAX_MEMORY, "bytes of memory");
}

/* Only a hint. With small pages, a large proof spends a third of its time on faults and misses. */
static void prefer_large_pages(char *block, size_t size) {
#ifdef MADV_HUGEPAGE
  enum { LARGE_PAGE = 2 << 20 };
  const size_t before = -(uintptr_t)block % LARGE_PAGE;
  if (size >= before + LARGE_PAGE) madvise(block + before, size - before, MADV_HUGEPAGE);
#else
  (void)block, (void)size;
#endif
}

/* Each has about as much to spare as the region holds already, up to a bound. */
static void add_chunk(Region *region, size_t wanted) {
  enum { LEAST_SPARE = 1000, MOST_SPARE = 16000000 };
  const size_t size =
      wanted + LEAST_SPARE + (region->size < MOST_SPARE ? region->size : MOST_SPARE);
  memory_check(size);
  spend(size / 64);
  Chunk *chunk = calloc(1, size);
  REQUIRE(chunk, OUT_OF_MEMORY);
  prefer_large_pages((char *)chunk, size);
  *chunk = (Chunk){region->newest, size};
  *region = (Region){chunk, sizeof *chunk, region->size + size, region->tenants};
  in_use += size;
}

void *allocate(Region *region, size_t size) {
  enum { ALIGNMENT = 8 };
  size = (size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
  if (!region->newest || region->used + size > region->newest->size) add_chunk(region, size);
  region->used += size;
  return (char *)region->newest + region->used - size;
}

char *copy_text(Region *region, const char *text, size_t length) {
  return memcpy(allocate(region, length + 1), text, length);
}

static void give_back(void *block, size_t size) {
  in_use -= size;
  free(block);
}

void release(Region *region) {
  for (; region->tenants; region->tenants = region->tenants->older)
    memset(region->tenants->vector, 0, sizeof(AnyVector));
  while (region->newest) {
    Chunk *chunk = region->newest;
    region->newest = chunk->older;
    give_back(chunk, chunk->size);
  }
  region->size = 0;
}

/* GMP allows no way back from a failed allocation, so this one ends the program. */
static void *number_resize(void *block, size_t old_size, size_t size) {
  void *moved = realloc(block, size);
  if (!moved) rejection.handler = NULL;
  REQUIRE(moved, OUT_OF_MEMORY);
  in_use += size - old_size;
  return moved;
}

static void *number_allocate(size_t size) {
  return number_resize(NULL, 0, size);
}

void memory_count_numbers(void) {
  mp_set_memory_functions(number_allocate, number_resize, give_back);
}

void grow(Region *region, void *vector, size_t wanted, size_t item_size) {
  AnyVector old;
  memcpy(&old, vector, sizeof old);
  const size_t capacity = wanted > 2 * old.capacity ? wanted : 2 * old.capacity;
  const AnyVector larger = {allocate(region, capacity * item_size), old.count, capacity};
  if (old.items) memcpy(larger.items, old.items, old.capacity * item_size);
  Tenant *tenant = allocate(region, sizeof *tenant);
  *tenant = (Tenant){region->tenants, vector};
  region->tenants = tenant;
  memcpy(vector, &larger, sizeof larger);
}

void text_add(Text *text, const char *bytes, size_t length) {
  RESERVE(*text, text->count + length + 1);
  memcpy(text->items + text->count, bytes, length);
  text->count += length;
  text->items[text->count] = '\0';
}

void text_format(Text *text, const char *format, ...) {
  va_list arguments, again;
  va_start(arguments, format);
  va_copy(again, arguments);
  const size_t length = (size_t)vsnprintf(NULL, 0, format, arguments);
  RESERVE(*text, text->count + length + 1);
  text->count += (size_t)vsnprintf(text->items + text->count, length + 1, format, again);
  va_end(again);
  va_end(arguments);
}

typedef struct Bucket {
  char *key; /* within its record; NULL if the bucket is empty */
  uint32_t length, hash;
} Bucket;

static uint32_t hash_of(const char *key, size_t length) {
  uint64_t hash = length;
  for (size_t i = 0; i < length; i += sizeof hash) {
    uint64_t word = 0;
    memcpy(&word, key + i, length - i < sizeof word ? length - i : sizeof word);
    hash = (hash ^ (hash >> 29) ^ word) * 0x9e3779b97f4a7c15;
  }
  return (uint32_t)((hash ^ (hash >> 32)) * 0x9e3779b97f4a7c15 >> 32);
}

/* The bucket that has the key, or the empty one for it. Keys made to collide only waste work. */
static Bucket *probe(const Table *table, const void *key, uint32_t length, uint32_t hash) {
  for (size_t i = hash;; i++) {
    Bucket *bucket = &table->items[i & (table->capacity - 1)];
    const bool alike = bucket->hash == hash && bucket->length == length;
    if (!bucket->key || (alike && memcmp(bucket->key, key, length) == 0)) return bucket;
    spend(alike ? 1 + length : 1);
  }
}

/* The capacity is a power of two, and at most three quarters of it are used. */
static void enlarge(Region *region, Table *table) {
  const Table old = *table;
  *table = (Table){.count = old.count};
  grow(region, table, old.capacity ? 2 * old.capacity : 16, sizeof(Bucket));
  for (size_t i = 0; i < old.capacity; i++) {
    const Bucket bucket = old.items[i];
    if (bucket.key) *probe(table, bucket.key, bucket.length, bucket.hash) = bucket;
  }
}

void *intern(Region *region, Table *table, size_t header, const void *key, size_t length) {
  spend(12 + length / 4);
  if (4 * table->count >= 3 * table->capacity) enlarge(region, table);
  const uint32_t hash = hash_of(key, length);
  Bucket *bucket = probe(table, key, (uint32_t)length, hash);
  if (!bucket->key) {
    char *record = allocate(region, header + length + 1);
    *bucket = (Bucket){memcpy(record + header, key, length), (uint32_t)length, hash};
    table->count++;
  }
  return bucket->key - header;
}
