#include "report/collect.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/error.h"
#include "report/windows.h"
#include "stream/catalog.h"

/* The windows of each run in one stream. */
struct timeline {
	struct collection *collection;
	size_t first; /* the series of run 0 */
	struct windows *windows;
	size_t count;
};

static char *copy_of(const char *text)
{
	return memcpy(allocate(strlen(text) + 1, 1), text, strlen(text));
}

/* The result is NULL for a trace. */
static void label(struct collection *collection, struct series *series, const struct reader *reader,
                  const struct result *result)
{
	series->page_size = reader->header.page_size;
	series->summary = reader->summary;
	collection->notes |= reader->summary.notes_present;
	if (result) {
		series->policy = copy_of(result->run.policy);
		series->params = copy_of(*result->run.params ? result->run.params : "-");
		series->frames = result_frames(result);
	}
}

static void collect_trace(struct collection *collection, struct reader *reader)
{
	struct series *series = collection_at(collection, collection->count);
	struct batch *batch = allocate(1, sizeof *batch);
	struct catalog catalog = {0};
	struct windows windows;
	uint64_t time = 0;
	uint32_t seen = 0; /* pages get their ids in order of first reference */

	windows_init(&windows, collection, series);
	while (reader_next(reader)) {
		const struct references *block = reader->block;
		struct row *row = NULL;

		catalog_resolve(&catalog, block, batch);
		for (uint32_t i = 0; i < block->count; i++) {
			unsigned entry = code_entry(block->code[i]);

			time++;
			if (!row || !batch->one_process || time - windows.start > windows.length)
				row = &windows_account(&windows, time, block->process[entry])->row;
			row->totals.count[COUNT_REFERENCES]++;
			row->totals.count[COUNT_DISTINCT] += batch->id[entry] == seen;
			row->writes += code_writes(block->code[i]);
			seen += batch->id[entry] == seen;
		}
	}
	windows_finish(&windows, time);
	label(collection, series, reader, NULL);
	catalog_free(&catalog);
	free(batch);
}

static struct windows *windows_of(struct timeline *timeline, const struct results *results,
                                  size_t run)
{
	size_t had = timeline->count;

	timeline->windows =
	    extend(timeline->windows, &timeline->count, run + 1, sizeof *timeline->windows);
	for (; had < timeline->count; had++) {
		windows_init(&timeline->windows[had], timeline->collection,
		             collection_at(timeline->collection, timeline->first + had));
		timeline->windows[had].counts_references =
		    results->runs[had].run.detail == DETAIL_HITS;
	}
	return &timeline->windows[run];
}

static void on_event(void *context, const struct results *results, size_t run,
                     const struct event *event)
{
	struct timeline *timeline = context;

	if (event->kind == EVENT_SETTING)
		timeline->collection->settings |= 1U << event->frame;
	windows_add_event(windows_of(timeline, results, run), event);
}

static void collect_windows(struct collection *collection, struct reader *reader)
{
	struct timeline timeline = {collection, collection->count, NULL, 0};
	struct results results = results_read(reader, on_event, &timeline);

	results_require_events(&results, reader->source->name);
	for (size_t run = 0; run < results.count; run++) {
		struct windows *windows = windows_of(&timeline, &results, run);

		label(collection, windows->series, reader, &results.runs[run]);
		windows_finish(windows, reader->summary.references);
	}
	free(timeline.windows);
	results_free(&results);
}

static void add_totals(struct series *series, const struct totals *totals)
{
	uint64_t end = series->summary.references;
	struct row row = {.time = end, .span = end, .totals = *totals};

	memset(row.settings, 0xff, sizeof row.settings);
	spool_append(&series->rows, &row, sizeof row);
}

void collect_totals(struct collection *collection, const struct reader *reader,
                    const struct results *results)
{
	collection->kind = STREAM_RESULTS;
	for (size_t run = 0; run < results->count; run++) {
		const struct result *result = &results->runs[run];
		struct series *series = collection_at(collection, collection->count);

		label(collection, series, reader, result);
		if (!collection->by_process)
			add_totals(series, &result->total);
		else if (result->process_count == 0 && reader->summary.references > 0)
			die("%s: these results have no figures by process; use sim-lru in place of mrc",
			    reader->source->name);
		for (size_t i = 0; collection->by_process && i < result->process_count; i++)
			add_totals(series, &result->processes[i]);
	}
}

void collect(struct collection *collection, struct reader *reader)
{
	do {
		reader_start(reader, STREAM_ANY);
		if (collection->kind && collection->kind != reader->header.kind)
			die("%s: references and results do not fit in one table; give stats one kind at a time",
			    reader->source->name);
		collection->kind = reader->header.kind;
		if (collection->kind == STREAM_REFERENCES) {
			collect_trace(collection, reader);
		} else if (collection->window) {
			collect_windows(collection, reader);
		} else {
			struct results results = results_read(reader, NULL, NULL);

			collect_totals(collection, reader, &results);
			results_free(&results);
		}
	} while (reader_has_more(reader));
	reader_close(reader);
}
