/*
 * Generalized CLOCK: each page has a counter, set on load and on use. The hand lowers counters
 * and stops at the first that is already zero. Smith, 1978.
 */
#include "policy/policy.h"

enum { COUNT };

struct counted {
	struct page page;
	uint16_t counter;
};

static void hit(struct pool *pool, struct page *page)
{
	((struct counted *)page)->counter = (uint16_t)pool->values[COUNT].count;
}

static struct page *victim(struct pool *pool)
{
	struct counted *hand;

	while ((hand = (struct counted *)queue_pop(&pool->queue))->counter > 0) {
		hand->counter--;
		queue_push(&pool->queue, &hand->page);
	}
	return &hand->page;
}

static void admit(struct pool *pool, struct page *page)
{
	hit(pool, page);
	queue_push(&pool->queue, page);
}

static const struct parameter parameters[PARAMETERS_MAX] = {
    [COUNT] = COUNT_PARAMETER("--count", "2", 1, UINT16_MAX, "the counter after a use"),
};

const struct policy policy_gclock = {
    .name = "gclock",
    .summary = "CLOCK with a counter in place of the bit",
    .parameters = parameters,
    .last_hit_decides = true,
    .page_size = sizeof(struct counted),
    .hit = hit,
    .victim = victim,
    .admit = admit,
};
