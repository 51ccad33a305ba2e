/* One run: a memory, and the pools that a policy manages in it. */
#ifndef SIM_MACHINE_H
#define SIM_MACHINE_H

#include "policy/policy.h"
#include "sim/priority.h"

struct machine {
	struct memory memory;
	const struct policy *policy;
	struct value values[PARAMETERS_MAX];
	struct surroundings surroundings;
	uint64_t frames; /* 0 if the allocation is variable */

	struct pool **pools; /* by process index, or just one under global allocation */
	size_t pool_count;
	uint64_t *shares;          /* by process index, under local allocation; else NULL */
	struct priority *priority; /* under priority allocation; else NULL */

	bool faults_are_rare; /* in the last batch */

	/* Called after each reference, if set. */
	void (*after_reference)(const struct machine *machine);
};

/* Set policy, values, surroundings and frames first. The machine may not move afterwards. */
void machine_start(struct machine *machine, const struct catalog *catalog);

/* Runs a batch of references. */
void machine_run(struct machine *machine, const struct batch *batch);

void machine_stop(struct machine *machine);

#endif
