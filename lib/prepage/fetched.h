/* The prepaged queue: pages that were fetched and have not been referenced since. */
#ifndef PREPAGE_FETCHED_H
#define PREPAGE_FETCHED_H

#include "base/depths.h"
#include "base/util.h"
#include "containers/queue.h"
#include "prepage/record.h"

struct fetched {
	struct queue held;   /* the newest entries, which are resident by the rule */
	struct queue lapsed; /* the older ones, which are only remembered */
	bool measures;       /* positions are wanted */
	struct depths positions;
};

void fetched_init(struct fetched *queue, bool measures);

/* Puts a page at the front, as held, replacing any older entry for it. */
void fetched_push(struct fetched *queue, struct page *page);

/* Takes the page out. Returns its position, from 1, or 0 if it had none or none is measured. */
uint64_t fetched_remove(struct fetched *queue, struct page *page);

/* Turns the oldest held entry into a lapsed one, and returns its page. */
struct page *fetched_lapse(struct fetched *queue);

void fetched_free(struct fetched *queue);

static inline struct page *fetched_page(struct link *link)
{
	return &CONTAINER(link, struct prepage_record, queue_link)->page;
}

#endif
