#include "stream/writer.h"

#include <stdlib.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/endian.h"
#include "base/file.h"
#include "base/output.h"

void writer_refuse_terminal(const char *example)
{
	if (isatty(STDOUT_FILENO))
		die_usage("will not write a binary stream to a terminal; pipe it, as in: %s",
		          example);
}

void writer_open(struct writer *writer)
{
	uint8_t *block = allocate(BLOCK_PREFIX_SIZE + BLOCK_PAYLOAD_MAX, 1);

	*writer = (struct writer){.payload = block + BLOCK_PREFIX_SIZE};
	file_widen_pipe(STDOUT_FILENO);
	print_bytes(STREAM_MAGIC, STREAM_MAGIC_SIZE);
	output_flush();
}

/* Returns the payload's hash. */
static uint64_t send(struct writer *writer, enum block_type type, size_t size)
{
	uint8_t *prefix = writer->payload - BLOCK_PREFIX_SIZE;
	uint64_t hash = payload_hash(writer->payload, size);

	store32(prefix, type);
	store32(prefix + 4, (uint32_t)size);
	store64(prefix + 8, block_checksum(hash, writer->position++, type));
	print_bytes(prefix, BLOCK_PREFIX_SIZE + size);
	return hash;
}

void writer_block(struct writer *writer, enum block_type type, size_t size)
{
	send(writer, type, size);
}

void writer_header(struct writer *writer, const struct stream_header *header)
{
	store32(writer->payload, STREAM_VERSION);
	store32(writer->payload + 4, header->kind);
	store32(writer->payload + 8, header->processes);
	store64(writer->payload + 12, header->page_size);
	send(writer, BLOCK_HEADER, HEADER_SIZE);
	output_flush();
}

void writer_references(struct writer *writer, const struct references *block)
{
	uint64_t hash = send(writer, BLOCK_REFERENCES, references_encode(block, writer->payload));

	writer->summary.references += block->count;
	writer->summary.trace_hash = trace_hash_add(writer->summary.trace_hash, hash);
}

void writer_inherit_notes(struct writer *writer, const struct stream_summary *input)
{
	for (enum note note = 0; note < NOTE_COUNT; note++)
		if (input->notes_present & 1U << note)
			summary_note(&writer->summary, note,
			             writer->summary.notes[note] + input->notes[note]);
}

void writer_close(struct writer *writer)
{
	for (enum note note = 0; note < NOTE_COUNT; note++) {
		if (!(writer->summary.notes_present & 1U << note))
			continue;
		store32(writer->payload, note);
		store64(writer->payload + 4, writer->summary.notes[note]);
		send(writer, BLOCK_NOTE, NOTE_SIZE);
	}
	store64(writer->payload, writer->summary.references);
	store64(writer->payload + 8, writer->summary.trace_hash);
	send(writer, BLOCK_END, END_SIZE);
	output_flush();
	free(writer->payload - BLOCK_PREFIX_SIZE);
}
