#include "memory/memory.h"

#include <stdlib.h>

#include "base/alloc.h"
#include "base/util.h"

void memory_init(struct memory *memory, const struct catalog *catalog, size_t record_size)
{
	*memory = (struct memory){.catalog = catalog, .records.size = record_size};
	for (size_t i = 0; i < SETTINGS; i++)
		memory->settings[i] = UNDEFINED;
}

void memory_start_batch(struct memory *memory, const struct batch *batch)
{
	size_t pages = batch->known_pages;

	memory->batch = batch;
	memory->status = extend(memory->status, &memory->status_length, pages, 1);
	memory->pages = extend(memory->pages, &memory->pages_length, pages, sizeof(struct page *));
	memory->accounts = extend(memory->accounts, &memory->accounts_length,
	                          batch->known_processes, sizeof *memory->accounts);
}

void memory_free(struct memory *memory)
{
	free(memory->status);
	free(memory->pages);
	free(memory->accounts);
	arena_free(&memory->records);
	unseen_free(&memory->unseen);
	rankset_free(&memory->freed);
}

/* Records */

static inline struct page *new_record(struct memory *memory, uint32_t id, uint16_t process)
{
	struct page *page = arena_take(&memory->records);

	/* Not one memset(): the loads that follow at once would stall on its wide stores. */
	*page = (struct page){.id = id, .process = process, .frame = NO_FRAME};
	if (memory->records.size > sizeof *page)
		memset(page + 1, 0, memory->records.size - sizeof *page);
	return page;
}

static inline void free_record(struct memory *memory, struct page *page)
{
	if (page->unseen)
		unseen_remove(&memory->unseen, page);
	else
		memory->pages[page->id] = NULL;
	arena_give(&memory->records, page);
}

struct page *memory_record(struct memory *memory, uint32_t id, uint16_t process)
{
	struct page *page = memory->pages[id];

	if (memory->unseen.size > 0 && memory->status[id] == PAGE_NEW) {
		page = unseen_find(&memory->unseen, process, memory->catalog->pages.keys[id]);
		if (page) {
			unseen_remove(&memory->unseen, page);
			page->id = id;
		}
	}
	return memory->pages[id] = page ? page : new_record(memory, id, process);
}

/* Returns NO_ID unless this run has referenced the page. The catalog is ahead of the run. */
static uint32_t id_if_seen(const struct memory *memory, uint16_t process, uint64_t number)
{
	uint32_t id = idmap_find(&memory->catalog->pages, process, number);

	return id < memory->status_length && memory->status[id] != PAGE_NEW ? id : NO_ID;
}

struct page *memory_find(const struct memory *memory, uint16_t process, uint64_t number)
{
	uint32_t id = id_if_seen(memory, process, number);

	return id != NO_ID ? memory->pages[id] : unseen_find(&memory->unseen, process, number);
}

struct page *memory_obtain(struct memory *memory, uint16_t process, uint64_t number)
{
	uint32_t id = id_if_seen(memory, process, number);
	struct page *page;

	if (id != NO_ID)
		return memory->pages[id] ? memory->pages[id] : memory_record(memory, id, process);
	page = unseen_find(&memory->unseen, process, number);
	if (!page) {
		page = new_record(memory, NO_ID, process);
		unseen_add(&memory->unseen, page, number);
	}
	return page;
}

void memory_forget(struct memory *memory, struct page *page)
{
	page->remembered = false;
	if (!page_is_resident(page) && page != memory->incoming)
		free_record(memory, page);
}

/* Events */

static inline void deliver(struct memory *memory, struct event event)
{
	if (memory->observer) {
		struct event copy = event; /* keeps the other path's event in registers */

		memory->observer(memory->context, &copy);
	} else {
		event_log_add(memory->log, &event);
	}
}

/* The referenced page is named from its block, which is at hand, and any other from the catalog. */
static inline void announce(struct memory *memory, enum event_kind kind, unsigned flags,
                            const struct page *page)
{
	const struct references *block = memory->batch->block;
	struct event event = {memory->now, kind, flags, page->frame, 0, 0, page->loaded_at};

	if (memory->detail == DETAIL_TOTALS)
		return;
	if (block && event_is_reference(kind)) {
		event.process = block->process[code_entry(memory->code)];
		event.page = block->page[code_entry(memory->code)];
	} else {
		event.process = catalog_process_number(memory->catalog, page->process);
		event.page = memory_page_number(memory, page);
	}
	deliver(memory, event);
}

void memory_setting(struct memory *memory, enum setting setting, uint64_t value)
{
	if (memory->settings[setting] == value || memory->detail == DETAIL_TOTALS)
		return;
	memory->settings[setting] = value;
	deliver(memory,
	        (struct event){
	            .time = memory->now, .kind = EVENT_SETTING, .frame = setting, .page = value});
}

/* Frames */

static inline void unload(struct memory *memory, struct page *page)
{
	struct account *account = &memory->accounts[page->process];

	account->count[COUNT_EVICTIONS]++;
	account->count[COUNT_PAGE_WRITES] += page->dirty;
	account->count[COUNT_RESIDENCY] += memory->now - page->loaded_at;
	account->count[COUNT_OCCUPANCY] += memory->now;
	account->resident--;
	if (!page->unseen)
		memory->status[page->id] = PAGE_ABSENT;
	page->frame = NO_FRAME;
	page->dirty = page->prepaged = false;
	if (!page->remembered)
		free_record(memory, page);
}

void memory_evict(struct memory *memory, struct page *page)
{
	announce(memory, EVENT_EVICTION, page->dirty ? EVENT_DIRTY : 0, page);
	rankset_put(&memory->freed, page->frame, true);
	unload(memory, page);
}

static uint32_t lowest_free_frame(struct memory *memory)
{
	size_t frame;

	if (memory->freed.count == 0)
		return memory->frames_used++;
	frame = rankset_select(&memory->freed, 0);
	rankset_put(&memory->freed, frame, false);
	return (uint32_t)frame;
}

static inline void load(struct memory *memory, struct page *page, struct page *victim,
                        enum event_kind kind, unsigned flags)
{
	struct account *account = &memory->accounts[page->process];

	if (victim && (memory->freed.count > 0 || memory->observer)) {
		memory_evict(memory, victim);
		victim = NULL;
	}
	if (victim) {
		/* The common case: one frame changes hands, and one stored event says so. */
		flags |= EVENT_REPLACES | (victim->dirty ? EVENT_DIRTY : 0);
		page->frame = victim->frame;
		unload(memory, victim);
	} else {
		page->frame = lowest_free_frame(memory);
	}
	page->loaded_at = memory->now;
	account->count[COUNT_OCCUPANCY] -= memory->now;
	account->resident++;
	account->count[COUNT_PEAK] = MAX(account->count[COUNT_PEAK], account->resident);
	announce(memory, kind, flags, page);
}

/* References */

/* Makes a referenced page present, and returns the flags for its event. */
static inline unsigned admit(struct memory *memory, struct page *page)
{
	bool first = memory->status[page->id] == PAGE_NEW;

	memory->accounts[page->process].count[COUNT_DISTINCT] += first;
	memory->status[page->id] = PAGE_PRESENT;
	page->dirty = code_writes(memory->code);
	return (code_writes(memory->code) ? EVENT_WRITES : 0U) | (first ? EVENT_FIRST : 0U);
}

void memory_fault(struct memory *memory, struct page *page, struct page *victim)
{
	struct account *account = &memory->accounts[page->process];
	unsigned flags = admit(memory, page);

	account->count[COUNT_FAULTS]++;
	account->count[COUNT_COLD_FAULTS] += (flags & EVENT_FIRST) != 0;
	load(memory, page, victim, EVENT_FAULT, flags);
}

void memory_prepage(struct memory *memory, struct page *page, struct page *victim)
{
	memory->accounts[page->process].count[COUNT_PREPAGED]++;
	page->prepaged = true;
	load(memory, page, victim, EVENT_PREPAGE, 0);
}

void memory_prepage_hit(struct memory *memory, struct page *page)
{
	memory->accounts[page->process].count[COUNT_PREPAGE_HITS]++;
	page->prepaged = false;
	announce(memory, EVENT_PREPAGE_HIT, admit(memory, page), page);
}

void memory_reclaim(struct memory *memory, const struct page *page)
{
	memory->accounts[page->process].count[COUNT_SOFT_FAULTS]++;
	announce(memory, EVENT_RECLAIM, code_writes(memory->code) ? EVENT_WRITES : 0, page);
}

void memory_report_hit(struct memory *memory, const struct page *page)
{
	announce(memory, EVENT_HIT, code_writes(memory->code) ? EVENT_WRITES : 0, page);
}

struct totals memory_settle(struct memory *memory, const uint64_t *references)
{
	struct totals total = {.process = UNDEFINED};

	for (size_t id = 0; id < memory->status_length; id++)
		if (memory->status[id] >= PAGE_PRESENT && memory->pages[id]->dirty)
			memory->accounts[memory->pages[id]->process].count[COUNT_DIRTY_AT_END]++;
	for (size_t process = 0; process < memory->accounts_length; process++) {
		struct account *account = &memory->accounts[process];

		account->count[COUNT_REFERENCES] = references[process];
		account->count[COUNT_OCCUPANCY] += account->resident * (memory->now + 1);
		for (size_t i = 0; i < COUNTERS; i++)
			total.count[i] += account->count[i];
	}
	total.count[COUNT_PEAK] = memory->frames_used;
	return total;
}
