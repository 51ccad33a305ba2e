#include "trace/trace.h"

#include <inttypes.h>
#include <string.h>
#include <unistd.h>

#include "base/error.h"
#include "base/escape.h"
#include "base/output.h"
#include "input/unpack.h"
#include "stream/reader.h"
#include "text/utf16.h"
#include "trace/read_text.h"

static void read_binary(struct source *source, const struct format *format, struct sink *sink)
{
	size_t size = format->record_size, left;

	sink_start_file(sink, source->name, (struct stream_header){0});
	for (uint64_t number = 1; !sink_is_full(sink) && (left = source_peek(source, size));
	     number++) {
		struct record records[BINARY_RECORDS_MAX];
		int count = left < size ? -1 : format->decode(source->next, records);

		if (left < size)
			die("%s: record %" PRIu64
			    " is cut short, at %zu of %zu bytes; copy the file "
			    "again, or check -f",
			    source->name, number, left, size);
		if (count < 0)
			die("%s: record %" PRIu64 " is not in the %s format; check -f",
			    source->name, number, format->name);
		for (int i = 0; i < count; i++) {
			const char *complaint = sink_record(sink, &records[i]);

			if (complaint)
				die("%s: record %" PRIu64 ": %s", source->name, number, complaint);
		}
		source->next += size;
	}
}

static void read_block(const struct reader *reader, struct sink *sink)
{
	const struct references *block = reader->block;

	for (uint32_t i = 0; i < block->count; i++) {
		unsigned entry = code_entry(block->code[i]);
		const char *complaint = sink_record(
		    sink, &(struct record){.access = code_writes(block->code[i]) ? ACCESS_WRITE
		                                                                 : ACCESS_READ,
		                           .is_page = true,
		                           .start = block->page[entry],
		                           .process = block->process[entry]});

		if (complaint)
			die("%s: %s", reader->source->name, complaint);
	}
}

static void read_streams(struct source *source, struct sink *sink)
{
	struct reader reader;

	reader_attach(&reader, source);
	do {
		reader_start(&reader, STREAM_REFERENCES);
		sink_start_file(sink, source->name, reader.header);
		while (!sink_is_full(sink) && reader_next(&reader))
			read_block(&reader, sink);
		/* The notes hold for the whole trace at its own page size. */
		if (sink->packer && !sink_is_full(sink) && !sink->options->skip &&
		    sink->coarseness == 1)
			writer_inherit_notes(&sink->packer->writer, &reader.summary);
	} while (!sink_is_full(sink) && reader_has_more(&reader));
	reader_abandon(&reader);
}

static void describe_layers(const struct source *source)
{
	if (source->below)
		describe_layers(source->below);
	else
		print("file %s\n", excerpt(source->name, strlen(source->name)));
	if (source->layer)
		print("stored_as %s\n", source->layer);
}

/* Half the magic number is enough, so that a stream cut inside it is reported as one. */
static bool is_stream(struct source *source)
{
	return source_starts_with(source, STREAM_MAGIC, 4);
}

void trace_read_source(struct source *source, struct sink *sink)
{
	const struct format *format = sink->options->format;
	bool is_text;

	if (!format && is_stream(source))
		format = &format_pgs;
	is_text = !format || format->parse;
	if (is_text)
		source = decode_utf16(source);
	if (sink->options->detect) {
		describe_layers(source);
		if (!is_text)
			print("format %s\n", format->name);
	}
	if (format == &format_pgs) {
		read_streams(source, sink);
		return;
	}
	if (is_text)
		read_text(source, sink);
	else
		read_binary(source, format, sink);
	source_close(source);
}

void trace_read(const struct trace_options *options, char *const *paths, size_t count,
                trace_begin *begin, void *context)
{
	struct sink sink;

	sink_init(&sink, options, begin, context);
	for (size_t i = 0; i < count; i++) {
		if (strcmp(paths[i], "-") == 0 && options->format && !options->format->parse &&
		    isatty(STDIN_FILENO))
			die_usage(
			    "will not read binary records from a terminal; name a file, or pipe one in");
		trace_read_source(unpack(source_open(paths[i])), &sink);
	}
	sink_close(&sink);
}
