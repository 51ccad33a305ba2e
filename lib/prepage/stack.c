#include "prepage/stack.h"

void stack_init(struct used_stack *stack, uint64_t shallow_size)
{
	*stack = (struct used_stack){.planned.bit = IN_PLANNED,
	                             .loaded.bit = IN_LOADED,
	                             .shallow.bit = IN_SHALLOW,
	                             .shallow_size = shallow_size};
	queue_init(&stack->pages);
}

struct page *top_part_shrink(struct top_part *part)
{
	struct page *page = part->deepest;

	part->deepest = (struct page *)page->link.newer;
	part->length--;
	page->state &= (uint8_t)~part->bit;
	return page;
}

static void renumber(struct used_stack *stack)
{
	for (struct page *page = queue_oldest(&stack->pages); !(page->state & IN_SHALLOW);
	     page = queue_newer(&stack->pages, page))
		record_of(page)->stack_stamp =
		    (uint32_t)rankset_rank(&stack->deep.stamps, record_of(page)->stack_stamp);
	depths_renumbered(&stack->deep);
}

uint64_t stack_raise_deep(struct used_stack *stack, struct page *page)
{
	uint64_t depth = UINT64_MAX;

	if (page->state & IN_STACK) {
		depth = stack->shallow.length +
		        depths_remove(&stack->deep, record_of(page)->stack_stamp);
		queue_remove(&stack->pages, page);
	}
	page->state |= IN_STACK;
	page->remembered = true;
	queue_push(&stack->pages, page);
	top_part_admit(&stack->shallow, page);
	if (stack->shallow.length > stack->shallow_size) {
		if (depths_need_renumbering(&stack->deep))
			renumber(stack);
		record_of(top_part_shrink(&stack->shallow))->stack_stamp =
		    depths_push(&stack->deep);
	}
	return depth;
}

void stack_free(struct used_stack *stack)
{
	rankset_free(&stack->deep.stamps);
}
