/*
 * Pages that a prepager has guessed and the trace has not referenced yet. They are kept out of
 * the catalog, which never forgets, so that wrong guesses do not make memory grow.
 */
#ifndef MEMORY_UNSEEN_H
#define MEMORY_UNSEEN_H

#include "memory/page.h"

/* A zeroed table is empty and ready. Entries are numbered from 1, so that 0 ends a chain. */
struct unseen {
	struct unseen_entry {
		uint64_t number;
		struct page *page;
		uint32_t next;
	} * entries;
	uint32_t *chains;
	uint32_t size; /* of both arrays: a power of two */
	uint32_t spare;
};

/* Returns NULL if the page is not in the table. */
struct page *unseen_find(const struct unseen *table, uint16_t process, uint64_t number);

void unseen_add(struct unseen *table, struct page *page, uint64_t number);
void unseen_remove(struct unseen *table, struct page *page);
void unseen_free(struct unseen *table);

#endif
