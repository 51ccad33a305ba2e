#include "report/baseline.h"

#include <stdlib.h>
#include <string.h>

#include "base/alloc.h"
#include "base/error.h"
#include "base/idmap.h"
#include "base/random.h"
#include "text/span.h"

static bool same(struct span a, struct span b)
{
	return span_length(a) == span_length(b) && memcmp(a.start, b.start, span_length(a)) == 0;
}

/* Does the run have an option with this name and this value? An empty one matches any. */
static bool has_option(const struct series *series, struct span name, struct span value)
{
	for (struct span params = span_of(series->params); !span_is_empty(params);) {
		struct span its_value = span_word(&params), its_name = span_field(&its_value, '=');

		if ((span_is_empty(name) || same(name, its_name)) &&
		    (span_is_empty(value) || same(value, its_value)))
			return true;
	}
	return false;
}

static bool is_selected(const struct series *series, struct span selector)
{
	const struct span any = span_of("");

	while (!span_is_empty(selector)) {
		struct span setting = span_word(&selector), word = span_field(&setting, '=');
		bool is_option = span_starts_with(word, "--");

		word.start += is_option ? 2 : 0;
		if (is_option && span_is_empty(setting) && !span_starts_with(selector, "--"))
			setting = span_word(&selector);
		if (has_option(series, word, setting))
			continue;
		if (is_option || !span_is_empty(setting) ||
		    !(same(word, span_of(series->policy)) || has_option(series, any, word)))
			return false;
	}
	return true;
}

static long likeness(const struct series *a, const struct series *b)
{
	long score = strcmp(a->policy, b->policy) == 0 ? 1000 : 0;

	for (struct span params = span_of(b->params); !span_is_empty(params);) {
		struct span value = span_word(&params), name = span_field(&value, '=');

		score += has_option(a, name, value) ? 1 : -1;
	}
	return score;
}

/* Candidates are chained through `next`, which holds an index + 1, or 0. */
static struct series *closest(const struct collection *collection, const struct series *series,
                              const size_t *next, size_t first)
{
	struct series *best = NULL;
	bool tied = false;

	for (size_t at = first; at; at = next[at - 1]) {
		struct series *candidate = collection->series[at - 1];
		long lead = best ? likeness(series, candidate) - likeness(series, best) : 1;

		if (lead > 0) {
			best = candidate;
			tied = false;
		} else if (lead == 0) {
			tied |= strcmp(best->policy, candidate->policy) != 0 ||
			        strcmp(best->params, candidate->params) != 0;
		}
	}
	if (tied)
		die_usage(
		    "--baseline matches several runs of one size; name a policy and options, as in: --baseline '%s %s'",
		    best->policy, best->params);
	return best;
}

static uint32_t group_of(struct idmap *groups, const struct series *series)
{
	return idmap_add(groups, 0,
	                 random_mix(random_mix(series->summary.trace_hash ^ series->frames) ^
	                            series->page_size));
}

void match_baselines(struct collection *collection, const char *selector)
{
	size_t *first = allocate(collection->count, sizeof *first);
	size_t *next = allocate(collection->count, sizeof *next);
	struct idmap groups = {0};

	if (collection->kind != STREAM_RESULTS)
		die_usage("--baseline compares runs; put a simulator before stats");
	for (size_t i = 0; i < collection->count; i++) {
		if (is_selected(collection->series[i], span_of(selector))) {
			uint32_t group = group_of(&groups, collection->series[i]);

			next[i] = first[group];
			first[group] = i + 1;
		}
	}
	if (groups.count == 0)
		die("--baseline '%s' matches no run; name a policy or an option's value that is in the input",
		    selector);
	for (size_t i = 0; i < collection->count; i++) {
		struct series *series = collection->series[i];

		series->baseline =
		    closest(collection, series, next, first[group_of(&groups, series)]);
	}
	idmap_free(&groups);
	free(first);
	free(next);
}
