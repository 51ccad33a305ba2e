#include "analysis/reuse.h"

#include <stdlib.h>
#include <xxhash.h>

#include "base/alloc.h"
#include "base/endian.h"
#include "base/util.h"

#define IN_TOP UINT32_MAX /* as a stamp */

/* The page has sunk to this depth, so every smaller memory in which it was dirty has written it. */
static void sink_to(struct reuse *reuse, struct reuse_page *page, uint32_t depth)
{
	if (page->dirty_from - 1 < depth - 1) {
		reuse->levels[page->dirty_from].writes++;
		reuse->levels[depth].writes--;
		page->dirty_from = depth;
	}
}

static void leave_top(struct reuse *reuse, uint32_t id)
{
	if (depths_need_renumbering(&reuse->rest)) {
		for (uint32_t i = 0; i < reuse->page_count; i++)
			if (reuse->pages[i].stamp != IN_TOP)
				reuse->pages[i].stamp = (uint32_t)rankset_rank(
				    &reuse->rest.stamps, reuse->pages[i].stamp);
		depths_renumbered(&reuse->rest);
	}
	reuse->pages[id].stamp = depths_push(&reuse->rest);
}

/* Moves the page to the top and returns the depth that it had, or 0 if it is new. */
static uint32_t raise_page(struct reuse *reuse, uint32_t id, uint64_t time)
{
	uint32_t carried = id, depth = 0, in_top = MIN(reuse->distinct, REUSE_TOP);

	for (uint32_t i = 0; i < in_top; i++) {
		uint32_t displaced = reuse->top[i];

		reuse->top[i] = carried;
		if (displaced == id)
			return i + 1;
		carried = displaced;
	}
	if (id < reuse->distinct)
		depth = REUSE_TOP + (uint32_t)depths_remove(&reuse->rest, reuse->pages[id].stamp);
	else
		reuse->levels[++reuse->distinct].first_time = time;
	reuse->pages[id].stamp = IN_TOP;
	if (in_top < REUSE_TOP)
		reuse->top[in_top] = carried;
	else
		leave_top(reuse, carried);
	return depth;
}

/* Spatial sampling, as in SHARDS (Waldspurger, Park, Garthwaite and Ahmad, 2015). */
static bool is_sampled(const struct reuse *reuse, uint32_t process, uint64_t page)
{
	uint8_t name[12];

	store64(name, page);
	store32(name + 8, process);
	return (double)(XXH3_64bits(name, sizeof name) >> 11) * 0x1p-53 < reuse->rate;
}

/* Gives each entry its id, or NO_ID if it is left out of the sample. */
static void resolve(struct reuse *reuse, const struct references *block, struct batch *batch)
{
	struct catalog *catalog = &reuse->catalog;

	if (reuse->rate == 0) {
		catalog_resolve(catalog, block, batch);
		return;
	}
	for (uint32_t i = 0; i < block->entries; i++)
		batch->id[i] =
		    is_sampled(reuse, block->process[i], block->page[i])
		        ? idmap_add(&catalog->pages,
		                    process_index(&catalog->processes, block->process[i]),
		                    block->page[i])
		        : NO_ID;
}

void reuse_add(struct reuse *reuse, const struct references *block)
{
	static struct batch batch;
	size_t pages;

	resolve(reuse, block, &batch);
	pages = reuse->catalog.pages.count;
	reuse->pages = extend(reuse->pages, &reuse->page_count, pages, sizeof *reuse->pages);
	reuse->levels =
	    extend(reuse->levels, &reuse->level_count, pages + 1, sizeof *reuse->levels);
	for (uint32_t i = 0; i < block->count; i++) {
		uint32_t id = batch.id[code_entry(block->code[i])], depth;

		if (id == NO_ID)
			continue;
		depth = raise_page(reuse, id, reuse->now + i + 1);
		reuse->levels[depth].references++;
		sink_to(reuse, &reuse->pages[id], depth);
		if (code_writes(block->code[i]))
			reuse->pages[id].dirty_from = 1;
	}
	reuse->now += block->count;
}

static void settle(struct reuse *reuse, struct reuse_page *page, uint32_t depth)
{
	sink_to(reuse, page, depth);
	if (page->dirty_from > 0)
		reuse->levels[page->dirty_from].dirty_at_end++;
}

void reuse_finish(struct reuse *reuse)
{
	for (uint32_t i = 0; i < MIN(reuse->distinct, REUSE_TOP); i++)
		settle(reuse, &reuse->pages[reuse->top[i]], i + 1);
	for (uint32_t id = 0; id < reuse->distinct; id++)
		if (reuse->pages[id].stamp != IN_TOP)
			settle(reuse, &reuse->pages[id],
			       reuse->distinct - (uint32_t)rankset_rank(&reuse->rest.stamps,
			                                                reuse->pages[id].stamp));
}

void reuse_free(struct reuse *reuse)
{
	catalog_free(&reuse->catalog);
	rankset_free(&reuse->rest.stamps);
	free(reuse->pages);
	free(reuse->levels);
}
