/* The figures that stats has gathered: a series of rows for each run, or for each trace. */
#ifndef REPORT_SERIES_H
#define REPORT_SERIES_H

#include "base/spool.h"
#include "stream/layout.h"
#include "stream/results.h"

struct row {
	uint64_t time, span; /* where its window ends, and how long it is */
	struct totals totals;
	uint64_t settings[SETTINGS]; /* at that time */
	uint64_t writes, processes;  /* of a trace */
};

struct series {
	char *policy, *params; /* NULL for a trace */
	uint64_t frames, page_size;
	struct stream_summary summary;
	struct spool rows;
	struct series *baseline;
};

struct collection {
	bool by_process;
	uint64_t window; /* 0 for whole runs */

	enum stream_kind kind; /* 0 before the first stream */
	struct series **series;
	size_t count;
	unsigned notes, settings; /* a bit for each that some series has */
};

/* Returns the series at this index, adding empty ones up to it. */
struct series *collection_at(struct collection *collection, size_t index);

void collection_free(struct collection *collection);

#endif
