#include "trace/sink.h"

#include <inttypes.h>

#include "base/error.h"
#include "base/output.h"
#include "base/util.h"

enum { DETECT_REFERENCES = 5 };

void sink_init(struct sink *sink, const struct trace_options *options, trace_begin *begin,
               void *context)
{
	*sink = (struct sink){.options = options,
	                      .begin = begin,
	                      .context = context,
	                      .skip = options->skip,
	                      .room = options->has_limit ? options->limit : UINT64_MAX,
	                      .last_process = UINT64_MAX};
}

static void choose_header(struct sink *sink, struct stream_header declared)
{
	const struct trace_options *options = sink->options;
	uint64_t size = options->page_size ? options->page_size : declared.page_size;

	size = size ? size : DEFAULT_PAGE_SIZE;
	sink->header = (struct stream_header){
	    STREAM_REFERENCES, options->processes ? options->processes : declared.processes, size};
	sink->page_shift = size & (size - 1) ? -1 : __builtin_ctzll(size);
}

void sink_start_file(struct sink *sink, const char *name, struct stream_header declared)
{
	const struct stream_header *header = &sink->header;

	if (!sink->packer)
		choose_header(sink, declared);
	if (declared.page_size && header->page_size % declared.page_size != 0)
		die("%s: pages of %" PRIu64 " bytes cannot become pages of %" PRIu64
		    "; give -p a whole multiple",
		    name, declared.page_size, header->page_size);
	if (declared.processes > MAX(header->processes, 2) && !sink->options->processes)
		die("%s: has %" PRIu32 " processes, more than the first file; give --processes",
		    name, declared.processes);
	sink->coarseness = declared.page_size ? header->page_size / declared.page_size : 1;
	if (sink->options->detect) {
		print("page_size %" PRIu64 "\n", header->page_size);
		sink->room = DETECT_REFERENCES;
	} else if (!sink->packer) {
		sink->packer = sink->begin(sink->context, header);
	}
}

static uint64_t page_of(const struct sink *sink, uint64_t address)
{
	return sink->page_shift >= 0 ? address >> sink->page_shift
	                             : address / sink->header.page_size;
}

static void take(struct sink *sink, uint32_t process, uint64_t page, bool write)
{
	if (sink->skip > 0) {
		sink->skip--;
	} else if (sink->room > 0) {
		sink->room--;
		if (sink->packer)
			packer_add(sink->packer, process, page, write);
		else
			print("  %s of page %" PRIu64 " (0x%" PRIx64 ") by process %" PRIu32 "\n",
			      write ? "write" : "read", page, page, process);
	}
}

const char *sink_record(struct sink *sink, const struct record *record)
{
	uint64_t process =
	    record->is_named ? idmap_add(&sink->names, 0, record->process) : record->process;
	uint64_t first = record->start, last = first;

	if (record->access == ACCESS_FETCH && sink->options->data_only)
		return NULL;
	if (record->size > 1 && !sink->options->start_only &&
	    __builtin_add_overflow(first, record->size - 1, &last))
		return "the request runs past the last 64-bit address; correct its size, or give --start-only";
	if (!record->is_page) {
		first = page_of(sink, first);
		last = page_of(sink, last);
	} else if (sink->coarseness > 1) {
		first /= sink->coarseness;
		last /= sink->coarseness;
	}
	if (last - first >= REQUEST_PAGES_MAX)
		return "a request of more than 1048576 pages; give a larger -p, or --start-only";
	if (process != sink->last_process &&
	    idmap_add(&sink->processes, 0, process) == PROCESSES_MAX)
		return "more than 65535 processes; split the trace, or check which column holds the process";
	sink->last_process = process;
	do
		take(sink, (uint32_t)process, first, record->access == ACCESS_WRITE);
	while (first++ != last && !sink_is_full(sink));
	return NULL;
}

/* Returns how many lines from `at` on need nothing but a shift to be one reference each. */
static size_t simple_lines(const struct sink *sink, const struct scanned *scanned, size_t at,
                           bool has_sizes)
{
	size_t end = at + (size_t)MIN(scanned->lines - at, sink->room), i = has_sizes ? at : end;
	uint64_t size = sink->header.page_size;

	if (sink->page_shift < 0 || sink->skip > 0 || sink->options->data_only ||
	    sink->last_process != 0)
		return 0;
	while (i < end && (scanned->address[i] & (size - 1)) + scanned->size[i] <= size)
		i++;
	return i - at;
}

size_t sink_scanned(struct sink *sink, const struct scanned *scanned, bool has_sizes)
{
	size_t at = 0;

	for (; at < scanned->lines && !sink_is_full(sink); at++) {
		size_t simple = simple_lines(sink, scanned, at, has_sizes);

		packer_add_many(sink->packer, scanned->address + at, sink->page_shift,
		                scanned->access + at, simple);
		sink->room -= simple;
		at += simple;
		if (at == scanned->lines ||
		    sink_record(sink, &(struct record){.access = scanned->access[at],
		                                       .start = scanned->address[at],
		                                       .size = has_sizes ? scanned->size[at] : 1}))
			break;
	}
	return at;
}

void sink_close(struct sink *sink)
{
	if (sink->packer)
		packer_close(sink->packer);
	idmap_free(&sink->processes);
	idmap_free(&sink->names);
}
