#include "prepage/fetched.h"

void fetched_init(struct fetched *queue, bool measures)
{
	*queue = (struct fetched){.measures = measures};
	queue_init(&queue->held);
	queue_init(&queue->lapsed);
}

static void renumber(const struct fetched *queue, const struct queue *part)
{
	for (struct link *link = part->ends.newer; link != &part->ends; link = link->newer) {
		uint32_t *stamp = &record_of(fetched_page(link))->queue_stamp;

		*stamp = (uint32_t)rankset_rank(&queue->positions.stamps, *stamp);
	}
}

void fetched_push(struct fetched *queue, struct page *page)
{
	fetched_remove(queue, page);
	if (queue->measures) {
		if (depths_need_renumbering(&queue->positions)) {
			renumber(queue, &queue->held);
			renumber(queue, &queue->lapsed);
			depths_renumbered(&queue->positions);
		}
		record_of(page)->queue_stamp = depths_push(&queue->positions);
	}
	page->state |= IN_HELD;
	page->remembered = true;
	link_push(&queue->held, &record_of(page)->queue_link);
}

uint64_t fetched_remove(struct fetched *queue, struct page *page)
{
	if (!(page->state & (IN_HELD | IN_LAPSED)))
		return 0;
	link_remove(page->state & IN_HELD ? &queue->held : &queue->lapsed,
	            &record_of(page)->queue_link);
	page->state &= (uint8_t) ~(IN_HELD | IN_LAPSED);
	return queue->measures ? depths_remove(&queue->positions, record_of(page)->queue_stamp) : 0;
}

struct page *fetched_lapse(struct fetched *queue)
{
	struct link *link = queue->held.ends.newer;

	link_remove(&queue->held, link);
	link_push(&queue->lapsed, link);
	fetched_page(link)->state ^= IN_HELD | IN_LAPSED;
	return fetched_page(link);
}

void fetched_free(struct fetched *queue)
{
	rankset_free(&queue->positions.stamps);
}
