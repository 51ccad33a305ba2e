/*
 * What a trace format is. Each is one file in formats/ that defines `format_NAME`; the build finds
 * it there. A text format parses clean lines, and a binary one decodes records of a fixed size.
 */
#ifndef TRACE_FORMAT_H
#define TRACE_FORMAT_H

#include "trace/parser.h"

enum { BINARY_RECORDS_MAX = 8 };

struct format {
	const char *name;
	const char *example; /* of a record, for messages */

	/* Of two formats that read a file equally well, the lower rank wins. 0 needs -f. */
	unsigned rank;

	/*
	 * Parses a record from the text, which is not empty. A format that has several to a line
	 * sets `is_list` and leaves the rest in *text.
	 */
	enum verdict (*parse)(struct parser *parser, struct span *text, struct record *record);
	bool is_list;
	size_t state_size; /* of parser->state, which starts zeroed */

	/*
	 * After a trial on the start of a file, if set: VERDICT_RECORD to stand, VERDICT_FOREIGN to
	 * give way to other formats, or VERDICT_BAD if the file could be read in two ways.
	 */
	enum verdict (*confirm)(struct parser *parser);

	bool needs_base; /* its addresses may be hex or decimal, and the file must show which */
	bool takes_pid_column; /* --pid-column applies */
	const char *last_line; /* a comment that ends the trace */

	/* The fast path, if set: what each letter means, in lines like one that parse() took. */
	enum access (*letter_access)(char letter);
	bool has_lackey_shape;

	/* Returns how many records the bytes hold, or -1 if they cannot be in this format. */
	int (*decode)(const uint8_t *bytes, struct record records[BINARY_RECORDS_MAX]);
	size_t record_size;
};

extern const struct format *const formats[];
extern const size_t format_count;

/* The project's own stream, which has a reader of its own. */
extern const struct format format_pgs;

/* Exits 2, listing the formats, if there is no such format. */
const struct format *format_named(const char *name);

#endif
