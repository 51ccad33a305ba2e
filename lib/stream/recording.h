/* A whole trace kept for a second pass, for work that must know what is to come. */
#ifndef STREAM_RECORDING_H
#define STREAM_RECORDING_H

#include "base/number.h"
#include "base/spool.h"
#include "stream/catalog.h"

/* A zeroed recording is empty and ready. */
struct recording {
	struct spool batches;
	struct numbers offsets; /* of each batch */
	struct spool onward;    /* by batch, last first: each entry's first use after that batch */
	uint64_t onward_left;
	uint16_t *codes;
};

void recording_add(struct recording *recording, const struct batch *batch);

/* Reads a batch back. Its codes last until the next call. */
void recording_get(struct recording *recording, size_t index, struct batch *batch);

/* Passes over the recording backwards, to prepare for recording_next_uses(). */
void recording_look_ahead(struct recording *recording, size_t pages);

/*
 * Gives the time, from 1, of the next reference to each reference's page, or UINT64_MAX.
 * Call it for every batch in order.
 */
void recording_next_uses(struct recording *recording, size_t index, const struct batch *batch,
                         uint64_t next_use[BLOCK_LENGTH]);

void recording_free(struct recording *recording);

#endif
