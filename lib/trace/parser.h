/* What the text formats share: their verdicts, and the parsing of numbers and operations. */
#ifndef TRACE_PARSER_H
#define TRACE_PARSER_H

#include "text/lines.h"
#include "trace/options.h"
#include "trace/record.h"

enum verdict {
	VERDICT_RECORD,
	VERDICT_NOTHING, /* belongs to the format, and is no reference */
	VERDICT_NOISE,   /* does not belong, and the format expects such lines */
	VERDICT_FOREIGN, /* is not in this format: it may be a title, or be skipped by --lenient */
	VERDICT_BAD,     /* must stop the run, for the reason in `complaint` */
};

/* What the addresses so far show about how they are written. */
struct evidence {
	bool has_hex;     /* 0x, or a hex letter */
	bool has_padding; /* a leading zero */
	uint64_t count;
	size_t narrowest, widest; /* in digits, on lines that have an ending */
	bool has_odd_width;       /* some address is not 8 digits wide */
};

struct parser {
	const struct trace_options *options;
	const struct line *line;
	void *state;
	const char *complaint;

	bool on_trial;           /* this pass only looks at the start of the file */
	struct evidence sampled; /* by that pass */
	struct evidence seen;    /* by this one */

	/* Where the last record's parts were, for the fast path. Digits are set only if hex. */
	struct span digits, letter;
};

/* Sets the complaint and returns VERDICT_BAD. */
enum verdict parser_refuse(struct parser *parser, const char *complaint);

/* The rest return VERDICT_RECORD for a field that is right. */

/* A number in the given base, or in hex after 0x. */
enum verdict parse_number(struct parser *parser, struct span field, enum base base,
                          uint64_t *value);

/* An address: hex unless --decimal says otherwise. Gathers evidence, and catches a cut one. */
enum verdict parse_address(struct parser *parser, struct span field, uint64_t *value);

/* A process number. */
enum verdict parse_process(struct parser *parser, struct span field, struct record *record);

/* R, L, read, load; W, S, M, write, store, modify; I, instruction. */
enum verdict parse_access(struct parser *parser, struct span field, struct record *record);
enum access letter_access(char letter);

/* Of two verdicts on the fields of a line, the one for the line. */
static inline enum verdict both(enum verdict first, enum verdict second)
{
	if (first == VERDICT_FOREIGN || second == VERDICT_FOREIGN)
		return VERDICT_FOREIGN;
	return first == VERDICT_RECORD ? second : first;
}

/* Is there a sign that the addresses are hex? */
static inline bool shows_hex(const struct evidence *evidence)
{
	return evidence->has_hex || evidence->has_padding;
}

#endif
