#include "trace/read_text.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/alloc.h"
#include "base/error.h"
#include "base/escape.h"
#include "base/output.h"
#include "trace/columns.h"
#include "trace/detect.h"
#include "trace/diagnose.h"
#include "trace/fast.h"

enum { TITLE_LINES_MAX = 20, SHORT_LINE = 60 /* is shown whole in a message */ };

/* Lines of one kind: how many there were, and the first. */
struct tally {
	uint64_t count, number;
	char text[256];
};

struct reading {
	const char *name;
	const struct trace_options *options;
	struct sink *sink;
	const struct format *format;
	struct parser parser;
	struct line line;
	uint64_t records;
	bool past_header;
	struct tally titles, skipped, noise, unsure;
	struct lines lines;
	struct fast_path fast;
};

static const char *shown(const struct line *line)
{
	return excerpt(line->text.start, span_length(line->text));
}

static void tally_line(struct tally *tally, const struct line *line)
{
	if (tally->count++ == 0) {
		tally->number = line->number;
		snprintf(tally->text, sizeof tally->text, "%s", shown(line));
	}
}

static noreturn void refuse_at(const struct reading *reading, const struct tally *where,
                               const char *complaint)
{
	die("%s:%" PRIu64 ": '%s': %s", reading->name, where->number, where->text, complaint);
}

static noreturn void refuse(const struct reading *reading, const char *complaint)
{
	struct tally here = {0};

	tally_line(&here, &reading->line);
	refuse_at(reading, &here, complaint);
}

/* Reads the first comment of pages2text: "# pagesim page_size=4096 processes=2". */
static void read_preamble(struct reading *reading, struct stream_header *declared)
{
	struct span text = reading->line.comment;

	if (!span_is(span_word(&text), "#") || !span_is(span_word(&text), "pagesim"))
		return;
	while (!span_is_empty(text)) {
		struct span value = span_word(&text), name = span_field(&value, '=');
		bool is_size = span_is(name, "page_size");
		uint64_t number;

		if (!is_size && !span_is(name, "processes"))
			continue;
		reading->line.text = reading->line.comment;
		if (parse_number(&reading->parser, value, BASE_DECIMAL, &number) !=
		        VERDICT_RECORD ||
		    (is_size ? number == 0 : number > PROCESSES_MAX))
			refuse(reading,
			       "no page size or number of processes; correct or remove the line");
		if (is_size)
			declared->page_size = number;
		else
			declared->processes = (uint32_t)number;
	}
}

/* Passes over comments and blank lines, and recognises the format. */
static void begin(struct reading *reading)
{
	const struct trace_options *options = reading->options;
	struct stream_header declared = {0};
	struct detection detection = {.format = options->format};
	bool has_text;

	while ((has_text = lines_next(&reading->lines, &reading->line)) &&
	       span_is_empty(reading->line.text))
		read_preamble(reading, &declared);
	if (has_text) {
		lines_unread(&reading->lines, &reading->line);
		detection = detect_format(&reading->lines, options);
		lines_next(&reading->lines, &reading->line);
		if (!detection.format && !is_known_header(reading->line.text))
			refuse(reading, diagnose_unknown(&reading->line));
		if (detection.doubt)
			refuse(reading, detection.doubt);
		lines_unread(&reading->lines, &reading->line);
	}
	reading->format = detection.format ? detection.format : format_named("pages");
	if (has_text && options->pid_column && !reading->format->takes_pid_column)
		die_usage("%s: --pid-column does not apply to the %s format", reading->name,
		          reading->format->name);
	if (options->detect)
		print("format %s\n", has_text ? reading->format->name : "none (an empty trace)");
	reading->parser.sampled = detection.evidence;
	reading->parser.state = allocate(reading->format->state_size, 1);
	sink_start_file(reading->sink, reading->name, declared);
}

static bool is_title(const struct reading *reading)
{
	return reading->records == 0 && !reading->past_header &&
	       reading->titles.count < TITLE_LINES_MAX &&
	       may_be_title(&reading->line, reading->format) &&
	       !format_of_line(&reading->line, reading->options);
}

/* A line that is not a record: a title if it is above the data, else an error unless --lenient. */
static void reject_line(struct reading *reading)
{
	const struct line *line = &reading->line;
	const char *damage =
	    diagnose_damage(line, reading->records == 0 && !reading->options->lenient);

	if (damage)
		refuse(reading, damage);
	if (reading->records == 0 && is_known_header(line->text)) {
		reading->past_header = true;
		return;
	}
	if (reading->options->lenient)
		tally_line(&reading->skipped, line);
	else if (is_title(reading))
		tally_line(&reading->titles, line);
	else if (reading->parser.complaint)
		refuse(reading, reading->parser.complaint);
	else
		refuse(reading, diagnose_foreign(line, reading->format));
}

static bool base_is_known(const struct reading *reading)
{
	return !reading->format->needs_base || reading->options->base != BASE_UNKNOWN ||
	       reading->options->assume_hex || shows_hex(&reading->parser.sampled) ||
	       shows_hex(&reading->parser.seen);
}

static void take_record(struct reading *reading, const struct record *record)
{
	const char *complaint;

	if (reading->options->detect && !sink_is_full(reading->sink) && reading->sink->skip == 0)
		print("line %" PRIu64 ": %s\n", reading->line.number, shown(&reading->line));
	complaint = sink_record(reading->sink, record);
	if (complaint)
		refuse(reading, complaint);
	reading->records++;
	if (!base_is_known(reading) && reading->parser.seen.has_odd_width)
		tally_line(&reading->unsure, &reading->line);
}

static enum verdict read_record(struct reading *reading, struct span *text)
{
	struct record record = {0};
	enum verdict verdict = reading->format->parse(&reading->parser, text, &record);

	if (reading->line.is_part && verdict != VERDICT_NOISE &&
	    (!reading->format->is_list || reading->line.is_torn))
		refuse(reading, diagnose_damage(&reading->line, reading->records == 0));
	if (verdict == VERDICT_RECORD)
		take_record(reading, &record);
	return verdict;
}

static enum verdict read_list(struct reading *reading)
{
	struct line *line = &reading->line;
	struct span text = line->text, rest;
	enum verdict verdict = VERDICT_NOTHING;

	/* A line that may be skipped must be skipped whole. */
	if (!line->is_part && (reading->records == 0 || reading->options->lenient))
		verdict = judge_line(reading->format, &reading->parser);
	while (verdict <= VERDICT_NOTHING && !span_is_empty(text) && !sink_is_full(reading->sink)) {
		rest = text;
		verdict = read_record(reading, &text);
		if (verdict > VERDICT_NOTHING && span_length(line->text) > SHORT_LINE)
			line->text = rest;
	}
	if (verdict == VERDICT_FOREIGN && line->is_part)
		refuse(reading, "not a page number, in a list too long to skip; correct it");
	return verdict;
}

static void read_line(struct reading *reading)
{
	struct parser *parser = &reading->parser;
	struct span text = reading->line.text;
	enum verdict verdict;

	parser->complaint = NULL;
	parser->digits = parser->letter = (struct span){0};
	verdict = reading->format->is_list ? read_list(reading) : read_record(reading, &text);
	if (verdict == VERDICT_BAD)
		refuse(reading, parser->complaint);
	else if (verdict == VERDICT_FOREIGN)
		reject_line(reading);
	else if (verdict == VERDICT_NOTHING)
		reading->past_header = true;
	else if (verdict == VERDICT_NOISE)
		tally_line(&reading->noise, &reading->line);
	else if (verdict == VERDICT_RECORD && base_is_known(reading))
		fast_path_run(&reading->fast, reading->format, parser, &reading->lines,
		              reading->sink);
}

static void warn_of(const struct reading *reading, const struct tally *tally, const char *what)
{
	if (tally->count > 0)
		warning("%s:%" PRIu64 ": skipped %" PRIu64 " line%s %s, from '%s'", reading->name,
		        tally->number, tally->count, tally->count == 1 ? "" : "s", what,
		        tally->text);
}

static void finish(const struct reading *reading)
{
	const struct tally *rejected = reading->titles.count ? &reading->titles : &reading->skipped;

	if (reading->unsure.count > 0 && !base_is_known(reading))
		refuse_at(reading, &reading->unsure,
		          "cannot tell whether the numbers are hex addresses, decimal addresses or "
		          "pages; give --hex, --decimal or -f pages");
	if (reading->records == 0 && rejected->count > 0 && !sink_is_full(reading->sink))
		refuse_at(reading, rejected,
		          "no line is a record; check -f against pagesim-traces(5)");
	if (reading->records == 0 && reading->noise.count > 0)
		refuse_at(
		    reading, &reading->noise,
		    "a valgrind log with no records; record with --trace-mem=yes, or give -f");
	warn_of(reading, &reading->titles, "of title");
	warn_of(reading, &reading->skipped, "that held no record");
	warn_of(reading, &reading->noise, "of the traced program's own output");
}

/* What follows a format's last line is no part of the trace, but should not vanish unremarked. */
static void skip_trailer(struct reading *reading)
{
	struct tally trailer = {0};

	while (lines_next(&reading->lines, &reading->line))
		if (!span_is_empty(reading->line.text))
			tally_line(&trailer, &reading->line);
	warn_of(reading, &trailer, "after the end of the trace");
}

void read_text(struct source *source, struct sink *sink)
{
	struct reading *reading = allocate(1, sizeof *reading);
	const struct line *line = &reading->line;

	reading->name = source->name;
	reading->options = reading->parser.options = sink->options;
	reading->sink = sink;
	reading->lines.source = source;
	reading->parser.line = line;
	begin(reading);
	while (!sink_is_full(sink) && lines_next(&reading->lines, &reading->line)) {
		if (!span_is_empty(line->text))
			read_line(reading);
		else if (reading->format->last_line &&
		         span_is(line->comment, reading->format->last_line))
			skip_trailer(reading);
	}
	finish(reading);
	free(reading->parser.state);
	free(reading);
}
