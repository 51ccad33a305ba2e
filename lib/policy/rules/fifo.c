/* FIFO: the page that was loaded first leaves. Belady, 1966. */
#include "policy/policy.h"

static struct page *victim(struct pool *pool)
{
	return queue_pop(&pool->queue);
}

static void admit(struct pool *pool, struct page *page)
{
	queue_push(&pool->queue, page);
}

const struct policy policy_fifo = {
    .name = "fifo",
    .summary = "first in, first out",
    .last_hit_decides = true,
    .victim = victim,
    .admit = admit,
};
