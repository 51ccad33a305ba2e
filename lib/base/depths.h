/*
 * Depths in a stack whose members enter at the top and leave from anywhere (Bennett and Kruskal,
 * 1975). Each member keeps a stamp, and its depth is the number of stamps from that one up.
 */
#ifndef BASE_DEPTHS_H
#define BASE_DEPTHS_H

#include "base/rankset.h"

struct depths {
	struct rankset stamps;
	uint32_t next_stamp;
};

static inline uint32_t depths_push(struct depths *depths)
{
	rankset_put(&depths->stamps, depths->next_stamp, true);
	return depths->next_stamp++;
}

/* Removes a member and returns the depth that it had, from 1. */
static inline size_t depths_remove(struct depths *depths, uint32_t stamp)
{
	size_t depth = depths->stamps.count - rankset_rank(&depths->stamps, stamp);

	rankset_put(&depths->stamps, stamp, false);
	return depth;
}

/*
 * Stamps must be reused to keep memory bounded. When this returns true, the owner replaces each
 * member's stamp by its rank among the stamps and then calls depths_renumbered().
 */
static inline bool depths_need_renumbering(const struct depths *depths)
{
	return depths->next_stamp >= 4 * depths->stamps.count + 1024 ||
	       depths->next_stamp == UINT32_MAX;
}

static inline void depths_renumbered(struct depths *depths)
{
	rankset_compact(&depths->stamps);
	depths->next_stamp = (uint32_t)depths->stamps.count;
}

#endif
