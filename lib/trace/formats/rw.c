/* An address and an operation, in either order: "0041f7a0 R", "l 0x1fffff50". */
#include "trace/format.h"

/* Which letters have led lines of three columns, as in extended Dinero. */
struct rw {
	bool other_lines, has_m, has_r_w_or_i;
};

/* Fields are parted by whatever follows the first one. */
static char separator_of(struct span text)
{
	const char *after = span_word(&(struct span){text.start, text.end}).end;

	while (after < text.end && (is_blank(*after) || *after == '"'))
		after++;
	return (char)(after < text.end && is_separator(*after) ? *after : ' ');
}

static void watch_for_xdin(struct rw *rw, struct span first, struct span rest)
{
	bool three = !span_is_empty(span_field(&rest, ' ')) && span_is_empty(rest);

	rw->other_lines |= !three || !span_is(first, "r|w|i|m");
	rw->has_m |= span_is(first, "m");
	rw->has_r_w_or_i |= span_is(first, "r|w|i");
}

static enum verdict parse(struct parser *parser, struct span *text, struct record *record)
{
	unsigned pid_column = parser->options->pid_column;
	char separator = separator_of(*text);
	struct span fields[2] = {*text, *text}, pid = *text;
	enum verdict verdict;

	for (unsigned column = 1, taken = 0; taken < 2 || column <= pid_column; column++) {
		struct span field = span_field(text, separator);

		if (column == pid_column)
			pid = field;
		else if (taken < 2)
			fields[taken++] = field;
	}
	if (parse_access(parser, fields[1], record) == VERDICT_RECORD)
		verdict = parse_address(parser, fields[0], &record->start);
	else if (parse_access(parser, fields[0], record) == VERDICT_RECORD)
		verdict = parse_address(parser, fields[1], &record->start);
	else
		return VERDICT_FOREIGN;
	if (parser->on_trial)
		watch_for_xdin(parser->state, fields[0], *text);
	if (verdict == VERDICT_RECORD && pid_column &&
	    parse_process(parser, pid, record) != VERDICT_RECORD)
		return parser_refuse(
		    parser,
		    "no process number of up to 32 bits in that column; check --pid-column");
	return verdict;
}

static enum verdict confirm(struct parser *parser)
{
	const struct rw *rw = parser->state;

	if (rw->has_m && rw->has_r_w_or_i && !rw->other_lines)
		return parser_refuse(
		    parser,
		    "M is a write in rw and a read in extended Dinero, and this could be either; give -f rw or -f xdin");
	return VERDICT_RECORD;
}

const struct format format_rw = {
    .name = "rw",
    .example = "0041f7a0 R",
    .rank = 3,
    .parse = parse,
    .state_size = sizeof(struct rw),
    .confirm = confirm,
    .needs_base = true,
    .takes_pid_column = true,
    .letter_access = letter_access,
};
