/*
 * A list of numbers: "7,0,1,2". They are pages, or addresses if -p is given or they are hex. With
 * -f pages, an operation may go with each: "R 1", "W6".
 */
#include "trace/columns.h"
#include "trace/format.h"

/* Signs of files that only look like a list. */
struct pages {
	uint64_t arc_lines, other_lines; /* an ARC line is four numbers, of which the third is 0 */
	bool is_table;                   /* a header names several columns */
};

static void watch(struct pages *pages, struct span line)
{
	struct span fields[4], rest = line;

	span_word(&rest);
	pages->is_table |= !span_is_empty(rest) && is_known_header(line);
	for (size_t i = 0; i < 4; i++)
		fields[i] = span_field(&line, ' ');
	if (span_is(fields[2], "0") && !span_is_empty(fields[3]) && span_is_empty(line))
		pages->arc_lines++;
	else
		pages->other_lines++;
}

/* Takes an operation from before the word, from its start, or from after a line's only number. */
static void take_access(struct parser *parser, struct span *word, struct span *text,
                        struct record *record)
{
	if (parse_access(parser, *word, record) == VERDICT_RECORD) {
		*word = span_word(text);
		return;
	}
	if (parse_access(parser, (struct span){word->start, word->start + 1}, record) ==
	    VERDICT_RECORD)
		word->start++;
	else if (word->start == parser->line->text.start &&
	         parse_access(parser, *text, record) == VERDICT_RECORD)
		text->start = text->end;
	else
		record->access = ACCESS_READ;
}

/* A short run of letters, such as "bad", is more likely a stray word than the one hex address. */
static bool is_short_word(struct span word)
{
	for (const char *at = word.start; at < word.end; at++)
		if (is_decimal(*at))
			return false;
	return span_length(word) < 4;
}

static enum verdict parse(struct parser *parser, struct span *text, struct record *record)
{
	const struct trace_options *options = parser->options;
	bool starts_line = text->start == parser->line->text.start;
	enum verdict verdict;
	struct span word;

	if (starts_line && parser->on_trial)
		watch(parser->state, *text);
	word = span_word(text);
	if (span_is(word, "*"))
		return VERDICT_NOTHING;
	if (options->format && !span_is_empty(word))
		take_access(parser, &word, text, record);
	if (parser->on_trial && options->base == BASE_UNKNOWN && is_short_word(word))
		return parse_number(parser, word, BASE_HEX, &record->start);
	if (parser->on_trial || options->base == BASE_HEX || parser->sampled.has_hex)
		return parse_address(parser, word, &record->start);
	record->is_page = options->page_size == 0;
	if (span_length(word) > 1 && lower_case(word.start[1]) == 'x')
		return parser_refuse(
		    parser, "a hex address among decimal numbers; give --hex if all are hex");
	verdict = parse_number(parser, word, BASE_DECIMAL, &record->start);
	if (verdict == VERDICT_FOREIGN &&
	    parse_number(parser, word, BASE_HEX, &record->start) != VERDICT_FOREIGN)
		parser->complaint =
		    "not a decimal number; give --hex if all are hex addresses, or --lenient to skip such lines";
	return verdict;
}

static enum verdict confirm(struct parser *parser)
{
	const struct pages *pages = parser->state;

	if (pages->is_table)
		return VERDICT_FOREIGN;
	if (pages->arc_lines > 0 && pages->other_lines == 0 && parser->seen.widest > 3)
		return parser_refuse(
		    parser,
		    "this could be an ARC trace or a list of pages; give -f arc or -f pages");
	return VERDICT_RECORD;
}

const struct format format_pages = {
    .name = "pages",
    .example = "7,0,1,2",
    .rank = 9,
    .parse = parse,
    .is_list = true,
    .state_size = sizeof(struct pages),
    .confirm = confirm,
};
