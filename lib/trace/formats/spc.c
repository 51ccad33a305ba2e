/* Storage Performance Council traces: unit, 512-byte block, bytes, operation, time. */
#include "trace/format.h"

enum { BLOCK_SIZE = 512 };

static enum verdict parse(struct parser *parser, struct span *text, struct record *record)
{
	char separator = span_separator(*text);
	enum verdict verdict = parse_process(parser, span_field(text, separator), record);
	struct span time;

	verdict = both(verdict, parse_number(parser, span_field(text, separator), BASE_DECIMAL,
	                                     &record->start));
	verdict = both(verdict, parse_number(parser, span_field(text, separator), BASE_DECIMAL,
	                                     &record->size));
	verdict = both(verdict, parse_access(parser, span_field(text, separator), record));
	time = span_field(text, separator);
	if (span_is_empty(time) || !(is_decimal(*time.start) || *time.start == '.'))
		return VERDICT_FOREIGN;
	if (verdict == VERDICT_RECORD &&
	    __builtin_mul_overflow(record->start, BLOCK_SIZE, &record->start))
		return parser_refuse(parser,
		                     "a block whose byte address is over 64 bits; correct it");
	return verdict;
}

const struct format format_spc = {
    .name = "spc",
    .example = "0,20941264,8192,W,0.551706",
    .rank = 7,
    .parse = parse,
};
