#include "trace/parser.h"

#include "base/util.h"

enum verdict parser_refuse(struct parser *parser, const char *complaint)
{
	parser->complaint = complaint;
	return VERDICT_BAD;
}

static bool skip_hex_prefix(struct span *field)
{
	bool found =
	    span_length(*field) > 2 && field->start[0] == '0' && lower_case(field->start[1]) == 'x';

	field->start += found ? 2 : 0;
	return found;
}

enum verdict parse_number(struct parser *parser, struct span field, enum base base, uint64_t *value)
{
	bool negative = !span_is_empty(field) && *field.start == '-', overflows = false;

	field.start += negative;
	if (skip_hex_prefix(&field))
		base = BASE_HEX;
	if (span_is_empty(field))
		return VERDICT_FOREIGN;
	for (*value = 0; field.start < field.end; field.start++) {
		unsigned digit = hex_value(*field.start);

		if (digit >= base)
			return VERDICT_FOREIGN;
		overflows |= __builtin_mul_overflow(*value, (uint64_t)base, value);
		overflows |= __builtin_add_overflow(*value, (uint64_t)digit, value);
	}
	if (negative)
		return parser_refuse(parser,
		                     "a negative number; write the trace with unsigned numbers");
	if (overflows)
		return parser_refuse(
		    parser,
		    "a number over 64 bits; correct it, or give --decimal if the addresses are not hex");
	return VERDICT_RECORD;
}

static void gather(struct parser *parser, struct span digits, bool has_prefix)
{
	struct evidence *seen = &parser->seen;
	size_t width = span_length(digits);

	seen->has_hex |= has_prefix;
	for (const char *at = digits.start; at < digits.end && !seen->has_hex; at++)
		seen->has_hex = !is_decimal(*at);
	seen->has_padding |= width > 1 && *digits.start == '0';
	seen->has_odd_width |= width != 8;
	if (parser->line->is_ended) {
		seen->narrowest = seen->count++ ? MIN(seen->narrowest, width) : width;
		seen->widest = MAX(seen->widest, width);
	}
}

/* The file ends inside an address that is narrower than all the others, which have one width. */
static bool is_cut(const struct parser *parser, struct span digits)
{
	const struct evidence *sampled = &parser->sampled;
	const struct line *line = parser->line;

	return !line->is_ended && !line->is_part && digits.end == line->text.end &&
	       sampled->narrowest == sampled->widest && span_length(digits) < sampled->widest &&
	       (sampled->has_padding || (sampled->count > 1 && sampled->widest >= 8));
}

enum verdict parse_address(struct parser *parser, struct span field, uint64_t *value)
{
	enum base base = parser->options->base == BASE_DECIMAL ? BASE_DECIMAL : BASE_HEX;
	enum verdict verdict = parse_number(parser, field, base, value);
	bool has_prefix = skip_hex_prefix(&field);

	if (verdict != VERDICT_RECORD)
		return verdict;
	if (is_cut(parser, field))
		return parser_refuse(
		    parser,
		    "the last record is cut short; copy the file again, or end it with a newline if it is whole");
	gather(parser, field, has_prefix);
	if (base == BASE_HEX)
		parser->digits = field;
	return VERDICT_RECORD;
}

enum verdict parse_process(struct parser *parser, struct span field, struct record *record)
{
	enum verdict verdict = parse_number(parser, field, BASE_DECIMAL, &record->process);

	if (verdict == VERDICT_RECORD && record->process > UINT32_MAX)
		return parser_refuse(parser,
		                     "a process number over 32 bits; renumber the processes");
	return verdict;
}

enum access letter_access(char letter)
{
	switch (lower_case(letter)) {
	case 'r':
	case 'l':
		return ACCESS_READ;
	case 'w':
	case 's':
	case 'm':
		return ACCESS_WRITE;
	case 'i':
		return ACCESS_FETCH;
	default:
		return ACCESS_UNKNOWN;
	}
}

enum verdict parse_access(struct parser *parser, struct span field, struct record *record)
{
	record->access = ACCESS_UNKNOWN;
	if (span_length(field) == 1 || span_is(field, "read|load|write|store|modify|instruction"))
		record->access = letter_access(*field.start);
	if (record->access == ACCESS_UNKNOWN)
		return VERDICT_FOREIGN;
	parser->letter = field;
	return VERDICT_RECORD;
}
