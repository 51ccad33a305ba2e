/* The driver: runs an experiment at all its sizes, in one pass over a trace. */
#ifndef SIM_SIMULATION_H
#define SIM_SIMULATION_H

#include "sim/experiment.h"
#include "sim/machine.h"
#include "stream/reader.h"
#include "stream/recording.h"

struct simulation {
	const struct experiment *experiment;
	struct machine *machines; /* each variant at each size */
	size_t machine_count;
	struct totals *totals; /* by machine, once finished */
	struct writer *writer;
	struct event_log log;

	uint32_t declared_processes;
	struct catalog catalog;
	uint64_t *references; /* by process index */
	size_t references_length;
	bool deferred; /* the runs wait for the whole trace */
	struct recording recording;
	struct batch batch;
};

/*
 * With a writer, which must be open, the results go to it as a stream. With none, the caller may
 * set an observer in the machines' memory, and reads the totals.
 */
struct simulation *simulation_create(const struct experiment *experiment,
                                     const struct stream_header *input, struct writer *writer);

/* A block_handler for a simulation. If that is deferred, all blocks but the last must be full. */
void simulation_feed(void *context, struct references *block);

/* Feeds it a stream up to its end marker, decoding in a second thread where the policy allows. */
void simulation_read(struct simulation *simulation, struct reader *reader);

void simulation_finish(struct simulation *simulation);
void simulation_free(struct simulation *simulation);

#endif
