/* The used stack: every page that has been referenced, in LRU order. */
#ifndef PREPAGE_STACK_H
#define PREPAGE_STACK_H

#include "base/depths.h"
#include "containers/queue.h"
#include "prepage/record.h"

/* The top `length` pages of the stack. A page that moves to the top joins every such part. */
struct top_part {
	struct page *deepest;
	uint64_t length;
	uint8_t bit;
};

struct used_stack {
	struct queue pages;
	struct top_part planned; /* resident by the rule */
	struct top_part loaded;  /* resident in fact, which differs only under a guard */
	struct top_part shallow; /* pages whose exact depth does not matter */
	uint64_t shallow_size;   /* UINT64_MAX if no depth does */
	struct depths deep;      /* all the rest */
};

void stack_init(struct used_stack *stack, uint64_t shallow_size);

/* Takes the deepest page out of a part, and returns it. */
struct page *top_part_shrink(struct top_part *part);

/* The slow half of stack_move_to_top(). */
uint64_t stack_raise_deep(struct used_stack *stack, struct page *page);

static inline void top_part_admit(struct top_part *part, struct page *page)
{
	if (part->deepest == page) {
		part->deepest = (struct page *)page->link.newer;
	} else if (!(page->state & part->bit)) {
		page->state |= part->bit;
		if (part->length++ == 0)
			part->deepest = page;
	}
}

/* Returns the depth that the page had, from 1: 0 if it was shallow, UINT64_MAX if it is new. */
static inline uint64_t stack_move_to_top(struct used_stack *stack, struct page *page)
{
	if (page == queue_newest(&stack->pages))
		return 0;
	top_part_admit(&stack->planned, page);
	top_part_admit(&stack->loaded, page);
	if (!(page->state & IN_SHALLOW))
		return stack_raise_deep(stack, page);
	top_part_admit(&stack->shallow, page);
	queue_renew(&stack->pages, page);
	return 0;
}

void stack_free(struct used_stack *stack);

#endif
