#include "report/report.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/error.h"
#include "base/number.h"
#include "report/baseline.h"

const struct report default_report = {.has_header = true, .costs = {.memory = 200, .fault = 8e6}};

/* Returns what the field needs and does not have, or NULL. */
static const char *unmet_need(const struct field *field, const struct report *report,
                              const struct collection *collection)
{
	if (field->where & WITH_PROCESS && !collection->by_process)
		return "--by-process";
	if (field->where & WITH_WINDOW && !collection->window)
		return "--window";
	if (field->where & WITH_BASELINE && !report->baseline)
		return "--baseline";
	if (collection->kind == STREAM_REFERENCES && !(field->where & FOR_TRACES))
		return "a simulator before stats";
	if (collection->kind == STREAM_RESULTS && !(field->where & FOR_RUNS))
		return "references, with no simulator before stats";
	return NULL;
}

static bool has_values(const struct field *field, const struct collection *collection)
{
	if (field->where & IF_NOTED)
		return collection->notes & 1U << field->index;
	return !(field->where & IF_SET) || collection->settings & 1U << field->index;
}

static size_t field_named(const char *name, size_t length)
{
	for (size_t i = 0; i < field_count; i++)
		if (strlen(fields[i].name) == length && strncmp(name, fields[i].name, length) == 0)
			return i;
	die_usage("--fields: no field is called '%.*s'; stats --help lists them", (int)length,
	          name);
}

static struct numbers choose_fields(const struct report *report,
                                    const struct collection *collection)
{
	const char *name = report->fields;
	struct numbers chosen = {0};

	for (size_t i = 0; !name && i < field_count; i++)
		if (!unmet_need(&fields[i], report, collection) &&
		    has_values(&fields[i], collection))
			numbers_add(&chosen, i);
	while (name) {
		size_t length = strcspn(name, ","), i = field_named(name, length);

		if (unmet_need(&fields[i], report, collection))
			die_usage("--fields: %s needs %s", fields[i].name,
			          unmet_need(&fields[i], report, collection));
		numbers_add(&chosen, i);
		name = name[length] ? name + length + 1 : NULL;
	}
	return chosen;
}

void report_check(const struct report *report, const struct collection *collection)
{
	free(choose_fields(report, collection).values);
}

static void print_series(struct table *table, struct series *series, const struct numbers *chosen,
                         const struct costs *costs)
{
	struct cell *cells = allocate(chosen->count, sizeof *cells);
	struct row row, base;

	for (uint64_t offset = 0; offset < series->rows.size;) {
		struct subject subject = {series, &row, NULL, costs};
		uint64_t base_offset = offset;

		spool_read(&series->rows, &offset, &row, sizeof row);
		/* Runs of one trace have the same rows in the same order. */
		if (series->baseline && base_offset < series->baseline->rows.size) {
			spool_read(&series->baseline->rows, &base_offset, &base, sizeof base);
			if (base.time == row.time && base.totals.process == row.totals.process)
				subject.baseline = &base;
		}
		for (size_t i = 0; i < chosen->count; i++)
			cells[i] = fields[chosen->values[i]].get(&subject,
			                                         fields[chosen->values[i]].index);
		table_row(table, cells);
	}
	free(cells);
}

void report_print(const struct report *report, struct collection *collection)
{
	struct numbers chosen = choose_fields(report, collection);
	const char **names = allocate(chosen.count, sizeof *names);
	struct table table = {report->style, report->has_header, names, chosen.count, 0};

	if (report->baseline)
		match_baselines(collection, report->baseline);
	for (size_t i = 0; i < chosen.count; i++)
		names[i] = fields[chosen.values[i]].name;
	table_start(&table);
	for (size_t i = 0; i < collection->count; i++)
		print_series(&table, collection->series[i], &chosen, &report->costs);
	table_finish(&table);
	free((void *)names);
	free(chosen.values);
}
