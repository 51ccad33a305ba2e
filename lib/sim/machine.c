#include "sim/machine.h"

#include <stdlib.h>

#include "base/alloc.h"
#include "sim/thinning.h"

/* Thinning the hits between faults pays when there are at least this many of them. */
enum { RARE = 12 };

/* How many references ahead a page's state is requested, when there are too many to be cached. */
enum { LOOKAHEAD = 12, MANY_PAGES = 1 << 15 };

void machine_start(struct machine *machine, const struct catalog *catalog)
{
	const struct policy *policy = machine->policy;
	size_t size = MAX(policy->page_size, sizeof(struct page));

	memory_init(&machine->memory, catalog,
	            size + (policy->page_extra ? policy->page_extra(machine->values) : 0));
}

static void add_pool(struct machine *machine)
{
	const struct policy *policy = machine->policy;
	struct pool *pool = allocate(1, MAX(policy->pool_size, sizeof *pool));
	size_t index = machine->pool_count;

	queue_init(&pool->queue);
	pool->frames = machine->shares ? machine->shares[index] : machine->frames;
	if (policy->sizing == SIZE_VARIABLE)
		pool->frames = UINT64_MAX;
	pool->values = machine->values;
	pool->policy = policy;
	pool->memory = &machine->memory;
	pool->surroundings = &machine->surroundings;
	if (policy->start)
		policy->start(pool);
	machine->pools =
	    extend(machine->pools, &machine->pool_count, index + 1, sizeof(struct pool *));
	machine->pools[index] = pool;
}

void machine_stop(struct machine *machine)
{
	for (size_t i = 0; i < machine->pool_count; i++) {
		if (machine->policy->stop)
			machine->policy->stop(machine->pools[i]);
		heap_free(&machine->pools[i]->heap);
		free(machine->pools[i]);
	}
	free(machine->pools);
	free(machine->shares);
	priority_free(machine->priority);
	memory_free(&machine->memory);
}

/* Under priority allocation, the pool that gives up a frame, or NULL if one is free. */
static struct pool *donor_by_priority(struct machine *machine, uint16_t process)
{
	struct pool *donor = NULL;

	if (machine->memory.frames_used == machine->frames) {
		uint16_t loser = priority_donor(machine->priority, process);

		donor = machine->pools[loser];
		priority_note(machine->priority, loser, --donor->resident);
	}
	priority_note(machine->priority, process, ++machine->pools[process]->resident);
	return donor;
}

/* A reference to a page that is not present: a fault, unless it was prepaged. */
static inline void miss(struct machine *machine, struct pool *pool, const struct batch *batch,
                        unsigned code)
{
	const struct policy *policy = machine->policy;
	struct memory *memory = &machine->memory;
	struct page *page =
	    memory_record(memory, batch->id[code_entry(code)], batch->process[code_entry(code)]);
	struct pool *donor = pool;

	memory->code = code;
	if (page->prepaged) {
		memory_prepage_hit(memory, page);
		if (policy->hit)
			policy->hit(pool, page);
		return;
	}
	memory->incoming = page;
	if (policy->miss)
		policy->miss(pool, page);
	if (machine->priority) {
		donor = donor_by_priority(machine, page->process);
	} else if (pool->resident < pool->frames) {
		pool->resident++;
		donor = NULL;
	}
	memory_fault(memory, page, donor ? policy->victim(donor) : NULL);
	policy->admit(pool, page);
}

static void hit(struct machine *machine, struct pool *pool, struct page *page, unsigned code)
{
	struct memory *memory = &machine->memory;
	const uint64_t *soft_faults = &memory->accounts[page->process].count[COUNT_SOFT_FAULTS];
	uint64_t before = *soft_faults;

	memory->code = code;
	page->dirty |= code_writes(code);
	if (machine->policy->hit)
		machine->policy->hit(pool, page);
	if (memory->detail == DETAIL_HITS && *soft_faults == before)
		memory_report_hit(memory, page);
}

/* The plain loop, which serves every case. Those after it are faster in theirs. */
static void run_plainly(struct machine *machine, const struct batch *batch)
{
	struct memory *memory = &machine->memory;

	for (uint32_t i = 0; i < batch->count; i++) {
		unsigned code = batch->code[i], entry = code_entry(code);
		struct pool *pool =
		    machine->pools[machine->surroundings.is_global ? 0 : batch->process[entry]];
		struct page *page = memory->pages[batch->id[entry]];

		memory->now++;
		pool->now++;
		if (memory->status[batch->id[entry]] >= PAGE_PRESENT)
			hit(machine, pool, page, code);
		else
			miss(machine, pool, batch, code);
		if (machine->after_reference)
			machine->after_reference(machine);
	}
}

/* One pool and no hit events. Returns the number of misses. */
static inline uint32_t run_one_pool(struct machine *machine, const struct batch *batch,
                                    bool prefetch)
{
	void (*const policy_hit)(struct pool *, struct page *) = machine->policy->hit;
	struct memory *memory = &machine->memory;
	struct pool *pool = machine->pools[0];
	struct page *const *pages = memory->pages;
	const uint8_t *status = memory->status;
	const uint16_t *codes = batch->code;
	uint64_t now = memory->now;
	uint32_t misses = 0;

	for (uint32_t i = 0, count = batch->count; i < count; i++) {
		unsigned code = codes[i];
		uint32_t id = batch->id[code_entry(code)];

		if (prefetch && i + 2 * LOOKAHEAD < count) {
			uint32_t near = batch->id[code_entry(codes[i + LOOKAHEAD])];
			uint32_t far = batch->id[code_entry(codes[i + 2 * LOOKAHEAD])];

			__builtin_prefetch(&status[far]);
			__builtin_prefetch(&pages[far]);
			/* Not NULL, which would cost a walk of the page tables. */
			__builtin_prefetch(pages[near] ? (void *)pages[near] : pool);
		}
		pool->now = memory->now = ++now;
		if (status[id] < PAGE_PRESENT) {
			miss(machine, pool, batch, code);
			misses++;
			continue;
		}
		memory->code = code;
		pages[id]->dirty |= code_writes(code);
		if (policy_hit)
			policy_hit(pool, pages[id]);
	}
	return misses;
}

/* The same, where only a page's last hit before a fault matters: the policy hears of no other. */
static uint32_t run_thinned(struct machine *machine, const struct batch *batch)
{
	static struct thinning thinning;
	void (*const policy_hit)(struct pool *, struct page *) = machine->policy->hit;
	struct memory *memory = &machine->memory;
	struct pool *pool = machine->pools[0];
	const uint16_t *codes = batch->code;
	const size_t count = batch->count;
	uint64_t base = memory->now + 1;
	uint32_t misses = 0;

	for (size_t start = 0, end; start < count; start = end + 1) {
		end = thin_hits(&thinning, batch, memory->status, start);
		for (size_t i = 0; i < thinning.count; i++) {
			unsigned code = codes[thinning.survivors[i]];
			struct page *page = memory->pages[batch->id[code_entry(code)]];

			page->dirty |= code_writes(code);
			pool->now = memory->now = base + thinning.survivors[i];
			policy_hit(pool, page);
		}
		if (end < count) {
			pool->now = memory->now = base + end;
			miss(machine, pool, batch, codes[end]);
			misses++;
		}
	}
	return misses;
}

/* The same, for a policy that hears of no hits: only a miss or a first write needs any work. */
static uint32_t run_ignoring_hits(struct machine *machine, const struct batch *batch)
{
	struct memory *memory = &machine->memory;
	struct pool *pool = machine->pools[0];
	uint8_t *status = memory->status;
	const uint16_t *codes = batch->code;
	uint64_t base = memory->now;
	uint32_t misses = 0;

	for (size_t i = 0, count = batch->count; i < count; i++) {
		unsigned code = codes[i];
		uint32_t id = batch->id[code_entry(code)];

		if (__builtin_expect(status[id] >= PAGE_PRESENT + code_writes(code), 1))
			continue;
		if (status[id] == PAGE_PRESENT) {
			memory->pages[id]->dirty = true;
			status[id] = PAGE_WRITTEN;
		} else {
			pool->now = memory->now = base + i + 1;
			miss(machine, pool, batch, code);
			misses++;
		}
	}
	pool->now = memory->now = base + batch->count;
	return misses;
}

void machine_run(struct machine *machine, const struct batch *batch)
{
	bool is_global = machine->surroundings.is_global;
	uint32_t misses;

	memory_start_batch(&machine->memory, batch);
	while (machine->pool_count < (is_global ? 1 : machine->memory.accounts_length))
		add_pool(machine);
	if (!is_global || machine->memory.detail == DETAIL_HITS || machine->after_reference) {
		run_plainly(machine, batch);
		return;
	}
	if (machine->faults_are_rare && !machine->policy->hit)
		misses = run_ignoring_hits(machine, batch);
	else if (machine->faults_are_rare && machine->policy->last_hit_decides)
		misses = run_thinned(machine, batch);
	else if (machine->memory.pages_length > MANY_PAGES)
		misses = run_one_pool(machine, batch, true);
	else
		misses = run_one_pool(machine, batch, false);
	machine->faults_are_rare = misses < batch->count / RARE;
}
