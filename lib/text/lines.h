/*
 * Lines of text, cleaned of what editors, Windows and spreadsheets add: any line ending,
 * byte-order marks, non-breaking spaces, a final Ctrl-Z and # comments. Every text format reads
 * through this, so none of them has to know.
 */
#ifndef TEXT_LINES_H
#define TEXT_LINES_H

#include "input/source.h"
#include "text/span.h"

enum { LINE_MAX_LENGTH = 64 << 10 };

struct line {
	uint64_t number;
	struct span text;    /* without comment or outer blanks; empty if only separators remain */
	struct span comment; /* from its # on */
	struct span raw;     /* as it came, with its line ending */
	size_t indent;       /* the blanks before `text` */
	bool is_clean;       /* `text` points into `raw` */
	bool is_ended;       /* it has a line ending */
	bool is_part; /* of a line over LINE_MAX_LENGTH, cut after a separator if it has one */
	bool is_torn; /* such a part that had no separator to be cut at */
};

/* Set `source` in a zeroed reader. */
struct lines {
	struct source *source;
	uint64_t ended; /* lines that are over */
	bool in_line, in_comment;
	char cleaned[LINE_MAX_LENGTH];
};

/* Gives the next line, which lasts until the source is next read. False at the end. */
bool lines_next(struct lines *lines, struct line *line);

/* Makes the line just given the next one again. */
void lines_unread(struct lines *lines, const struct line *line);

#endif
