#include "analysis/working_set.h"

#include <stdlib.h>

#include "base/alloc.h"

struct member {
	struct link link;
	uint64_t last_use;
	uint32_t id;
};

int working_set_touch(struct working_set *set, struct set_members *members, uint32_t id)
{
	struct member *member, *oldest;
	int growth = 0;

	if (id >= members->length)
		members->by_id = extend(members->by_id, &members->length, (size_t)id + 1,
		                        sizeof(struct member *));
	member = members->by_id[id];
	if (member) {
		link_remove(&set->pages, &member->link);
	} else {
		members->arena.size = sizeof *member;
		member = members->by_id[id] = arena_take(&members->arena);
		member->id = id;
		growth++;
	}
	member->last_use = ++set->now;
	link_push(&set->pages, &member->link);

	oldest = (struct member *)set->pages.ends.newer;
	if (set->now - oldest->last_use == members->window) {
		link_remove(&set->pages, &oldest->link);
		members->by_id[oldest->id] = NULL;
		arena_give(&members->arena, oldest);
		growth--;
	}
	return growth;
}

void set_members_free(struct set_members *members)
{
	free(members->by_id);
	arena_free(&members->arena);
}
