/* A hash table with open addressing. */
#include "support/map.h"

#include "support/memory.h"

struct MapSlot {
  uint64_t key;
  union {
    const void *pointer;
    size_t number;
  } value;
  bool taken;
};

uint64_t hash_mix(uint64_t hash, uint64_t value) {
  hash = (hash ^ value) * UINT64_C(0x9e3779b97f4a7c15) + 1;
  return hash ^ (hash >> 29);
}

uint64_t hash_string(const char *string) {
  uint64_t hash = 0;
  for (; *string; string++) hash = hash_mix(hash, (unsigned char)*string);
  return hash;
}

static struct MapSlot *find(const Map *map, uint64_t key) {
  size_t at = (size_t)hash_mix(0, key) & (map->capacity - 1);
  while (map->slots[at].taken && map->slots[at].key != key) at = (at + 1) & (map->capacity - 1);
  return &map->slots[at];
}

static void grow(Map *map) {
  const Map old = *map;
  map->capacity = old.capacity ? 2 * old.capacity : 16;
  map->slots = allocate(map->capacity, sizeof *map->slots);
  for (size_t i = 0; i < old.capacity; i++)
    if (old.slots[i].taken) *find(map, old.slots[i].key) = old.slots[i];
  free(old.slots);
}

static struct MapSlot *take(Map *map, uint64_t key) {
  if (2 * map->count >= map->capacity) grow(map);
  struct MapSlot *slot = find(map, key);
  if (!slot->taken) map->count++;
  slot->taken = true;
  slot->key = key;
  return slot;
}

const void *map_get(const Map *map, uint64_t key) {
  return map->count ? find(map, key)->value.pointer : NULL;
}

size_t map_get_number(const Map *map, uint64_t key) {
  return map->count ? find(map, key)->value.number : 0;
}

void map_put(Map *map, uint64_t key, const void *value) {
  take(map, key)->value.pointer = value;
}

void map_put_number(Map *map, uint64_t key, size_t value) {
  take(map, key)->value.number = value;
}

void map_release(Map *map) {
  free(map->slots);
  *map = (Map){0};
}
