#include "stream/recording.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"

void recording_add(struct recording *recording, const struct batch *batch)
{
	struct spool *spool = &recording->batches;
	uint32_t head[] = {batch->count, batch->entries, batch->one_process, batch->known_pages,
	                   batch->known_processes};

	numbers_add(&recording->offsets, spool->size);
	spool_append(spool, head, sizeof head);
	spool_append(spool, batch->id, batch->entries * sizeof *batch->id);
	spool_append(spool, batch->process, batch->entries * sizeof *batch->process);
	spool_append(spool, batch->code, batch->count * sizeof *batch->code);
}

void recording_get(struct recording *recording, size_t index, struct batch *batch)
{
	struct spool *spool = &recording->batches;
	uint64_t offset = recording->offsets.values[index];
	uint32_t head[5];

	if (!recording->codes)
		recording->codes = allocate(BLOCK_LENGTH, sizeof *recording->codes);
	spool_read(spool, &offset, head, sizeof head);
	batch->count = head[0];
	batch->entries = head[1];
	batch->one_process = head[2];
	batch->known_pages = head[3];
	batch->known_processes = head[4];
	batch->block = NULL;
	batch->code = recording->codes;
	spool_read(spool, &offset, batch->id, batch->entries * sizeof *batch->id);
	spool_read(spool, &offset, batch->process, batch->entries * sizeof *batch->process);
	spool_read(spool, &offset, recording->codes, batch->count * sizeof *batch->code);
}

static uint64_t time_of(size_t index, uint32_t position)
{
	return (uint64_t)index * BLOCK_LENGTH + position + 1;
}

void recording_look_ahead(struct recording *recording, size_t pages)
{
	uint64_t *by_id = memset(allocate(pages, sizeof *by_id), 0xff, pages * sizeof *by_id);
	uint64_t *by_entry = allocate(BLOCK_LENGTH, sizeof *by_entry);
	struct batch *batch = allocate(1, sizeof *batch);

	for (size_t index = recording->offsets.count; index-- > 0;) {
		recording_get(recording, index, batch);
		for (uint32_t entry = 0; entry < batch->entries; entry++)
			by_entry[entry] = by_id[batch->id[entry]];
		spool_append(&recording->onward, by_entry, batch->entries * sizeof *by_entry);
		for (uint32_t i = batch->count; i-- > 0;)
			by_entry[code_entry(batch->code[i])] = time_of(index, i);
		for (uint32_t entry = 0; entry < batch->entries; entry++)
			by_id[batch->id[entry]] = by_entry[entry];
	}
	recording->onward_left = recording->onward.size;
	free(batch);
	free(by_entry);
	free(by_id);
}

void recording_next_uses(struct recording *recording, size_t index, const struct batch *batch,
                         uint64_t next_use[BLOCK_LENGTH])
{
	static uint64_t by_entry[BLOCK_LENGTH];
	size_t size = batch->entries * sizeof *by_entry;
	uint64_t offset = recording->onward_left -= size;

	spool_read(&recording->onward, &offset, by_entry, size);
	for (uint32_t i = batch->count; i-- > 0;) {
		next_use[i] = by_entry[code_entry(batch->code[i])];
		by_entry[code_entry(batch->code[i])] = time_of(index, i);
	}
}

void recording_free(struct recording *recording)
{
	spool_free(&recording->batches);
	spool_free(&recording->onward);
	free(recording->offsets.values);
	free(recording->codes);
}
