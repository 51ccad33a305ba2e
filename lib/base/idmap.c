#include "base/idmap.h"

#include <stdlib.h>

#include "base/alloc.h"
#include "base/error.h"

/* How far ahead of the lookups their memory is requested. */
enum { LOOKAHEAD = 16 };

static size_t home(const struct idmap *map, uint16_t group, uint64_t key)
{
	return idmap_hash(group, key) & map->mask;
}

/* Returns the slot that holds the pair, or the empty one where it belongs. */
static inline uint32_t *probe(const struct idmap *map, uint16_t group, uint64_t key)
{
	size_t at = home(map, group, key);

	for (uint32_t slot; (slot = map->slots[at]); at = (at + 1) & map->mask)
		if (map->keys[slot - 1] == key && map->groups[slot - 1] == group)
			break;
	return &map->slots[at];
}

static void grow(struct idmap *map)
{
	size_t size = map->slots ? 2 * (map->mask + 1) : 64;

	free(map->slots);
	map->slots = allocate(size, sizeof *map->slots);
	map->mask = size - 1;
	map->keys = reallocate(map->keys, size / 2, sizeof *map->keys);
	map->groups = reallocate(map->groups, size / 2, sizeof *map->groups);
	for (uint32_t id = 0; id < map->count; id++) {
		size_t at = home(map, map->groups[id], map->keys[id]);

		while (map->slots[at])
			at = (at + 1) & map->mask;
		map->slots[at] = id + 1;
	}
}

static inline uint32_t add(struct idmap *map, uint16_t group, uint64_t key)
{
	uint32_t *slot;

	if (!map->slots || map->count > map->mask / 2)
		grow(map);
	slot = probe(map, group, key);
	if (*slot == 0) {
		if (map->count == IDMAP_MAX)
			die("more than %d distinct pages; use a larger page size", IDMAP_MAX);
		map->keys[map->count] = key;
		map->groups[map->count] = group;
		*slot = ++map->count;
	}
	return *slot - 1;
}

uint32_t idmap_add(struct idmap *map, uint16_t group, uint64_t key)
{
	return add(map, group, key);
}

void idmap_add_many(struct idmap *map, const uint16_t *groups, const uint64_t *keys, uint32_t *ids,
                    size_t count)
{
	for (size_t i = 0; i < count; i++) {
		size_t near = i + LOOKAHEAD, far = near + LOOKAHEAD;

		ids[i] = add(map, groups[i], keys[i]);
		if (far < count) {
			uint32_t slot = map->slots[home(map, groups[near], keys[near])];

			__builtin_prefetch(&map->slots[home(map, groups[far], keys[far])]);
			__builtin_prefetch(&map->keys[slot]);
			__builtin_prefetch(&map->groups[slot]);
		}
	}
}

uint32_t idmap_find(const struct idmap *map, uint16_t group, uint64_t key)
{
	return map->slots ? *probe(map, group, key) - 1 : NO_ID;
}

void idmap_free(struct idmap *map)
{
	free(map->keys);
	free(map->groups);
	free(map->slots);
	*map = (struct idmap){0};
}
