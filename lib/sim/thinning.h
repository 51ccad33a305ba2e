/* Finds the runs of hits between misses in a batch, and in each the last hit with each code. */
#ifndef SIM_THINNING_H
#define SIM_THINNING_H

#include "memory/memory.h"

struct thinning {
	size_t count;
	uint16_t survivors[BLOCK_LENGTH + 1]; /* positions in the batch, in order */
	uint16_t last_at[2 * BLOCK_LENGTH];   /* by code; may be left over from any earlier run */
	uint64_t marks[BLOCK_LENGTH / 64];    /* by position; all clear between calls */
};

/* Thins the hits from `start` on. Returns the position of the next miss, or the batch's count. */
size_t thin_hits(struct thinning *thinning, const struct batch *batch, const uint8_t *status,
                 size_t start);

#endif
