/*
 * Reuse distances, which give LRU's faults and write-backs at every size at once (Mattson, Gecsei,
 * Slutz and Traiger, 1970; Thompson and Smith, 1989). A reference at depth d in the LRU stack
 * faults in memories of fewer than d frames.
 */
#ifndef ANALYSIS_REUSE_H
#define ANALYSIS_REUSE_H

#include "base/depths.h"
#include "stream/catalog.h"

enum { REUSE_TOP = 16 };

/* What happens at one depth. Writes and dirty pages are changes from the size below. */
struct reuse_level {
	uint64_t references;
	int64_t writes;
	uint64_t first_time; /* when the stack first grew this deep */
	uint32_t dirty_at_end;
};

/* A zeroed one is ready for an exact pass. */
struct reuse {
	double rate; /* of pages sampled, or 0 for all */
	uint64_t now;
	struct catalog catalog;
	struct reuse_page {
		uint32_t stamp;
		uint32_t dirty_from; /* it is dirty in memories of this size and up; 0 for none */
	} * pages;
	size_t page_count;
	uint32_t distinct;

	uint32_t top[REUSE_TOP]; /* the top of the stack, where most references land */
	struct depths rest;
	struct reuse_level *levels; /* by depth, from 1 */
	size_t level_count;
};

void reuse_add(struct reuse *reuse, const struct references *block);

/* Accounts for the pages that are left at the end. Call it once, before reading the levels. */
void reuse_finish(struct reuse *reuse);

void reuse_free(struct reuse *reuse);

#endif
