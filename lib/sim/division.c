#include "sim/division.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/alloc.h"
#include "base/error.h"

static void check_list(const char *name, const struct numbers *list, size_t processes)
{
	if (list->count > 0 && list->count != processes)
		die_usage(
		    "%s has %zu entries and the trace has %zu processes; give one for each, in "
		    "order of process number",
		    name, list->count, processes);
}

static uint64_t *weigh(const struct allocation *allocation, const struct catalog *catalog,
                       const uint16_t *order, size_t count)
{
	uint64_t *weights = allocate(count, sizeof *weights);
	uint64_t *distinct = allocate(count, sizeof *distinct);

	for (uint32_t id = 0; id < catalog->pages.count; id++)
		distinct[catalog->pages.groups[id]]++;
	for (size_t i = 0; i < count; i++) {
		if (allocation->kind == ALLOCATE_EQUAL)
			weights[i] = 1;
		else
			weights[i] = allocation->sizes.count ? allocation->sizes.values[i]
			                                     : distinct[order[i]];
	}
	free(distinct);
	return weights;
}

static void give_shares(struct machine *machine, const uint64_t *weights, const uint16_t *order,
                        size_t count)
{
	uint64_t *shares;

	if (machine->frames < count)
		die_usage("%" PRIu64
		          " frames cannot be divided among %zu processes; give at least %zu",
		          machine->frames, count, count);
	shares = apportion(machine->frames, weights, count);
	machine->shares = allocate(count, sizeof *machine->shares);
	for (size_t i = 0; i < count; i++)
		machine->shares[order[i]] = shares[i];
	free(shares);
}

void divide_frames(struct machine *machines, size_t count, const struct allocation *allocation,
                   const struct catalog *catalog, uint32_t declared_processes)
{
	struct idmap everyone = {0};
	uint16_t *order;
	uint64_t *weights;

	if (allocation->kind == ALLOCATE_GLOBAL)
		return;
	processes_with_idle(&everyone, &catalog->processes, declared_processes);
	check_list("--sizes", &allocation->sizes, everyone.count);
	check_list("--priorities", &allocation->priorities, everyone.count);
	order = processes_in_order(&everyone);
	weights = weigh(allocation, catalog, order, everyone.count);
	for (size_t i = 0; i < count; i++) {
		if (allocation->kind == ALLOCATE_PRIORITY)
			machines[i].priority =
			    priority_create(order, allocation->priorities.values, everyone.count,
			                    allocation->min_frames);
		else
			give_shares(&machines[i], weights, order, everyone.count);
	}
	free(weights);
	free(order);
	idmap_free(&everyone);
}
