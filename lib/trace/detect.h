/* Recognises a text format by trying every one on the start of the file. */
#ifndef TRACE_DETECT_H
#define TRACE_DETECT_H

#include "trace/format.h"

struct detection {
	const struct format *format; /* NULL if no line is a record in any */
	struct evidence evidence;
	const char *doubt; /* why the file could be read in two ways, if it could */
};

/* Looks ahead from the next line and consumes nothing. A format in the options is the only one
 * tried. */
struct detection detect_format(const struct lines *lines, const struct trace_options *options);

/* The verdict on a whole line, which in a list has several records. Only a record leaves evidence.
 */
enum verdict judge_line(const struct format *format, struct parser *parser);

/* Returns a format, other than a bare list, in which the line is a record, or NULL. */
const struct format *format_of_line(const struct line *line, const struct trace_options *options);

#endif
