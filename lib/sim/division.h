/* Sets machines up for an allocation that is not global, once the whole trace has been seen. */
#ifndef SIM_DIVISION_H
#define SIM_DIVISION_H

#include "sim/allocation.h"
#include "sim/machine.h"

/* Exits 2 if the allocation's lists or the machines' sizes do not fit the trace's processes. */
void divide_frames(struct machine *machines, size_t count, const struct allocation *allocation,
                   const struct catalog *catalog, uint32_t declared_processes);

#endif
