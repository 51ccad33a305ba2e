#include "trace/detect.h"

#include <stdlib.h>

#include "base/alloc.h"
#include "base/util.h"

enum { SAMPLE_SIZE = 2 * LINE_MAX_LENGTH, VOTING_LINES = 200 };

enum verdict judge_line(const struct format *format, struct parser *parser)
{
	struct evidence before = parser->seen;
	struct span text = parser->line->text;
	enum verdict verdict;
	bool has_record = false;

	do {
		verdict = format->parse(parser, &text, &(struct record){0});
		has_record |= verdict == VERDICT_RECORD;
	} while (format->is_list && verdict <= VERDICT_NOTHING && !span_is_empty(text));
	if (verdict > VERDICT_NOTHING)
		parser->seen = before;
	return verdict == VERDICT_NOTHING && has_record ? VERDICT_RECORD : verdict;
}

/* A view of the next SAMPLE_SIZE bytes that is the same however they arrived. */
static struct source sample_of(struct source *source)
{
	size_t size = source_peek(source, SAMPLE_SIZE + 1);
	struct source sample = *source;

	sample.ended = true;
	if (size > SAMPLE_SIZE) {
		size = SAMPLE_SIZE;
		while (size > LINE_MAX_LENGTH && sample.next[size - 1] != '\n' &&
		       sample.next[size - 1] != '\r')
			size--;
		if (size == LINE_MAX_LENGTH)
			size = SAMPLE_SIZE;
	}
	sample.end = sample.next + size;
	return sample;
}

/* Returns a score for how well the format reads the sample's first lines. */
static uint64_t try_format(struct detection *trial, struct source sample,
                           const struct trace_options *options, size_t line_limit)
{
	static const uint64_t points[] = {
	    [VERDICT_RECORD] = 4, [VERDICT_NOTHING] = 4, [VERDICT_NOISE] = 4, [VERDICT_BAD] = 2};
	const struct format *format = trial->format;
	struct lines lines = {.source = &sample};
	struct line line;
	struct parser parser = {.options = options, .line = &line, .on_trial = true};
	uint64_t score = 0;

	parser.state = allocate(format->state_size, 1);
	while (line_limit > 0 && lines_next(&lines, &line)) {
		if (!span_is_empty(line.text)) {
			score += points[judge_line(format, &parser)];
			line_limit--;
		}
	}
	trial->evidence = parser.seen;
	trial->doubt = NULL;
	if (format->confirm && !options->format) {
		enum verdict verdict = format->confirm(&parser);

		score = verdict == VERDICT_FOREIGN ? 0 : score;
		trial->doubt = verdict == VERDICT_BAD ? parser.complaint : NULL;
	}
	free(parser.state);
	/* Most lines of numbers are a list too, so a list must read twice as many to win. */
	return format->is_list ? score / 2 : score;
}

struct detection detect_format(const struct lines *lines, const struct trace_options *options)
{
	struct source sample = sample_of(lines->source);
	struct detection best = {.format = options->format};
	uint64_t best_score = 0;

	for (size_t i = 0; i < format_count && !options->format; i++) {
		struct detection trial = {.format = formats[i]};
		uint64_t score =
		    formats[i]->rank ? try_format(&trial, sample, options, VOTING_LINES) : 0;

		if (score > best_score ||
		    (score > 0 && score == best_score && trial.format->rank < best.format->rank)) {
			best = trial;
			best_score = score;
		}
	}
	if (best.format)
		try_format(&best, sample, options, SIZE_MAX);
	return best;
}

const struct format *format_of_line(const struct line *line, const struct trace_options *options)
{
	for (size_t i = 0; i < format_count; i++) {
		struct parser parser = {.options = options, .line = line, .on_trial = true};
		bool is_record;

		if (!formats[i]->rank || formats[i]->is_list)
			continue;
		parser.state = allocate(formats[i]->state_size, 1);
		is_record =
		    judge_line(formats[i], &parser) == VERDICT_RECORD &&
		    (!formats[i]->confirm || formats[i]->confirm(&parser) != VERDICT_FOREIGN);
		free(parser.state);
		if (is_record)
			return formats[i];
	}
	return NULL;
}
