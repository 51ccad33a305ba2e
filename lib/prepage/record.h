/* What adaptive prepaging keeps for a page, which may be in its stack and its queue at once. */
#ifndef PREPAGE_RECORD_H
#define PREPAGE_RECORD_H

#include "memory/page.h"

/* Bits of a page's state. */
enum {
	IN_STACK = 1,
	IN_SHALLOW = 2, /* the three top parts of the stack: see stack.h */
	IN_PLANNED = 4,
	IN_LOADED = 8,
	IN_HELD = 16, /* the two parts of the queue: see fetched.h */
	IN_LAPSED = 32,
	TO_READ = 64, /* at the current fault */
};

struct prepage_record {
	struct page page; /* its link is the stack's */
	struct link queue_link;
	uint32_t stack_stamp, queue_stamp;
};

static inline struct prepage_record *record_of(struct page *page)
{
	return (struct prepage_record *)page;
}

#endif
