/* The traces of the ARC paper: first block, number of blocks, and two fields that do not matter. */
#include "trace/format.h"

static enum verdict parse(struct parser *parser, struct span *text, struct record *record)
{
	enum verdict verdict = parse_number(parser, span_word(text), BASE_DECIMAL, &record->start);

	verdict = both(verdict, parse_number(parser, span_word(text), BASE_DECIMAL, &record->size));
	if (span_is_empty(*text))
		return VERDICT_FOREIGN; /* with nothing after it, the count may have been cut */
	record->is_page = true;
	return both(verdict, record->size > 0 ? VERDICT_RECORD : VERDICT_NOTHING);
}

const struct format format_arc = {
    .name = "arc",
    .example = "110765 64 0 0",
    .parse = parse,
};
