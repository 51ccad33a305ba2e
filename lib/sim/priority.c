#include "sim/priority.h"

#include <stdlib.h>

#include "base/alloc.h"
#include "base/rankset.h"
#include "base/util.h"

struct standing {
	uint64_t priority, frames;
	size_t rank; /* from the lowest priority up; equals in order of process number */
};

struct priority {
	uint64_t min_frames;
	struct standing *standings;
	uint16_t *by_rank;
	struct rankset spare, holding; /* ranks: above the minimum, and with any frame */
};

struct priority *priority_create(const uint16_t *order, const uint64_t *priorities, size_t count,
                                 uint64_t min_frames)
{
	struct priority *priority = allocate(1, sizeof *priority);
	uint64_t *sorted = allocate(count, sizeof *sorted);

	priority->min_frames = min_frames;
	priority->standings = allocate(count, sizeof *priority->standings);
	priority->by_rank = allocate(count, sizeof *priority->by_rank);
	for (size_t i = 0; i < count; i++)
		sorted[i] = priorities[i] << 16 | i;
	qsort(sorted, count, sizeof *sorted, compare_u64);
	for (size_t rank = 0; rank < count; rank++) {
		uint16_t process = order[(uint16_t)sorted[rank]];

		priority->by_rank[rank] = process;
		priority->standings[process] = (struct standing){sorted[rank] >> 16, 0, rank};
	}
	free(sorted);
	return priority;
}

void priority_note(struct priority *priority, uint16_t process, uint64_t frames)
{
	struct standing *standing = &priority->standings[process];

	standing->frames = frames;
	rankset_put(&priority->spare, standing->rank, frames > priority->min_frames);
	rankset_put(&priority->holding, standing->rank, frames > 0);
}

uint16_t priority_donor(const struct priority *priority, uint16_t faulting)
{
	const struct standing *own = &priority->standings[faulting];

	if (priority->spare.count > 0) {
		uint16_t lowest = priority->by_rank[rankset_select(&priority->spare, 0)];

		if (priority->standings[lowest].priority < own->priority || own->frames == 0)
			return lowest;
	}
	return own->frames > 0 ? faulting
	                       : priority->by_rank[rankset_select(&priority->holding, 0)];
}

void priority_free(struct priority *priority)
{
	if (!priority)
		return;
	free(priority->standings);
	free(priority->by_rank);
	rankset_free(&priority->spare);
	rankset_free(&priority->holding);
	free(priority);
}
