#include "sim/explain.h"

#include <inttypes.h>

#include "base/output.h"

static void observe(void *context, const struct event *event)
{
	(void)context;
	if (event_is_reference(event->kind))
		print("%" PRIu64 "\t%c%" PRIu64 "\t%s", event->time,
		      event->flags & EVENT_WRITES ? 'W' : 'R', event->page,
		      event_names[event->kind]);
}

static void print_state(const struct machine *machine)
{
	machine->policy->explain(machine->pools[0]);
	print("\n");
}

void explain_attach(struct simulation *simulation)
{
	struct machine *machine = simulation->machines;

	if (simulation->machine_count > 1)
		die_usage("--explain follows one run; give a single size and no lists");
	machine->memory.detail = DETAIL_HITS;
	machine->memory.observer = observe;
	machine->after_reference = print_state;
}
