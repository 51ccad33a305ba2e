/* How frames are divided among processes. */
#ifndef SIM_ALLOCATION_H
#define SIM_ALLOCATION_H

#include "base/number.h"

#define ALLOCATION_NAMES "global|equal|proportional|priority"

enum allocation_kind { ALLOCATE_GLOBAL, ALLOCATE_EQUAL, ALLOCATE_PROPORTIONAL, ALLOCATE_PRIORITY };

/* The lists have an entry for each process, in order of process number. */
struct allocation {
	enum allocation_kind kind;
	struct numbers sizes, priorities;
	uint64_t min_frames;
};

/*
 * Divides frames in proportion to the weights, by largest remainder; a tie favours the earlier.
 * A weight above 0 gets at least 1, so frames may not be below count.
 * The caller frees the shares.
 */
uint64_t *apportion(uint64_t frames, const uint64_t *weights, size_t count);

#endif
