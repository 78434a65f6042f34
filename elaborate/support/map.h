/* A hash table from numbers to pointers or numbers. It cannot be iterated, so nothing can come to
   depend on its order. */
#ifndef SUPPORT_MAP_H
#define SUPPORT_MAP_H

#include <stddef.h>
#include <stdint.h>

/* Empty when zeroed. */
typedef struct {
  struct MapSlot *slots;
  size_t count, capacity;
} Map;

/* NULL, or 0, if the key has no value. One map holds only one of the two kinds of value. */
const void *map_get(const Map *map, uint64_t key);
size_t map_get_number(const Map *map, uint64_t key);
void map_put(Map *map, uint64_t key, const void *value);
void map_put_number(Map *map, uint64_t key, size_t value);
void map_release(Map *map);

uint64_t hash_mix(uint64_t hash, uint64_t value);
uint64_t hash_string(const char *string);

#endif
