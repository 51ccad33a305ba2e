/* The fields of stats: their names, and how each follows from a row. */
#ifndef REPORT_FIELDS_H
#define REPORT_FIELDS_H

#include "report/series.h"
#include "report/table.h"

/* Where a field appears. */
enum {
	FOR_TRACES = 1,
	FOR_RUNS = 2,
	WITH_PROCESS = 4,
	WITH_WINDOW = 8,
	WITH_BASELINE = 16,
	IF_NOTED = 32, /* some stream has the note `index` */
	IF_SET = 64,   /* some run has reported the setting `index` */
};

/* Nanoseconds. */
struct costs {
	double memory, fault, write, transfer;
};

struct subject {
	const struct series *series;
	const struct row *row;
	const struct row *baseline; /* NULL if there is none */
	const struct costs *costs;
};

struct field {
	const char *name;
	struct cell (*get)(const struct subject *subject, unsigned index);
	unsigned where;
	unsigned index;
};

extern const struct field fields[];
extern const size_t field_count;

#endif
