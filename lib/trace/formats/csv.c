/* A table whose columns are named by a header, such as "addr,op", or by --columns. */
#include "base/error.h"
#include "trace/columns.h"
#include "trace/format.h"

struct csv {
	bool is_laid_out;
	char separator;
	size_t columns[ROLES]; /* from 1; 0 for none */
	size_t width;          /* of the header; 0 if there is none */
};

static bool same_name(struct span a, struct span b)
{
	if (span_length(a) != span_length(b))
		return false;
	for (size_t i = 0; i < span_length(a); i++)
		if (lower_case(a.start[i]) != lower_case(b.start[i]))
			return false;
	return true;
}

/* Returns 0 if the header has no such column. */
static size_t column_named(struct span header, char separator, struct span name)
{
	for (size_t column = 1; !span_is_empty(header); column++)
		if (same_name(span_field(&header, separator), name))
			return column;
	return 0;
}

/*
 * --columns lists roles in order, with - for none, or says ROLE=NUMBER or ROLE=NAME. Returns
 * VERDICT_NOTHING if the line is the header that has those names.
 */
static enum verdict lay_out_by_option(struct parser *parser, struct csv *csv, struct span line)
{
	struct span items = span_of(parser->options->columns);
	enum verdict verdict = VERDICT_RECORD;

	for (uint64_t position = 1; !span_is_empty(items); position++) {
		struct span place = span_field(&items, ','), name = span_field(&place, '=');
		enum role role = role_named(name);
		uint64_t column = position;

		if (span_is_empty(name) || span_is(name, "-|_"))
			continue;
		if (!span_is_empty(place) &&
		    parse_number(parser, place, BASE_DECIMAL, &column) != VERDICT_RECORD) {
			if ((column = column_named(line, csv->separator, place)) == 0)
				return VERDICT_FOREIGN;
			verdict = VERDICT_NOTHING;
		}
		if (role == ROLES || column == 0 || column > LINE_MAX_LENGTH)
			die_usage(
			    "--columns '%s': list addr, page, op, pid, size or - in order, or give "
			    "addr=2,op=3 or addr=NAME",
			    parser->options->columns);
		csv->columns[role] = (size_t)column;
	}
	if (!csv->columns[ROLE_ADDRESS] && !csv->columns[ROLE_PAGE])
		die_usage("--columns '%s': name an addr or a page column",
		          parser->options->columns);
	return verdict;
}

static enum verdict lay_out_by_header(struct parser *parser, struct csv *csv, struct span line)
{
	bool repeats = false;

	/* A title may well have the word "page" in it. */
	if (csv->separator == ' ' && !is_known_header(line))
		return VERDICT_FOREIGN;

	while (!span_is_empty(line)) {
		enum role role = role_named(span_field(&line, csv->separator));

		csv->width++;
		if (role < ROLES) {
			repeats |= csv->columns[role] != 0;
			csv->columns[role] = csv->width;
		}
	}
	if ((!csv->columns[ROLE_ADDRESS] && !csv->columns[ROLE_PAGE]) ||
	    (csv->width == 1 && !parser->options->format))
		return VERDICT_FOREIGN;
	if (repeats)
		return parser_refuse(
		    parser, "two columns could serve the same purpose; choose with --columns");
	return VERDICT_NOTHING;
}

static enum verdict parse_row(struct parser *parser, const struct csv *csv, struct span row,
                              struct record *record)
{
	struct span fields[ROLES];
	enum verdict verdict;

	for (enum role role = 0; role < ROLES; role++)
		fields[role] = span_of("");
	for (size_t column = 1; !span_is_empty(row); column++) {
		struct span field = span_field(&row, csv->separator);

		if (csv->width && column > csv->width && !span_is_empty(field))
			return VERDICT_FOREIGN;
		for (enum role role = 0; role < ROLES; role++)
			if (csv->columns[role] == column)
				fields[role] = field;
	}
	if (span_is(fields[ROLE_EVENT], "eviction|write-back|prepage"))
		return VERDICT_NOTHING; /* from pages2text, and no references */
	record->is_page = !csv->columns[ROLE_ADDRESS];
	if (record->is_page)
		verdict = parse_number(parser, fields[ROLE_PAGE],
		                       parser->options->base == BASE_HEX ? BASE_HEX : BASE_DECIMAL,
		                       &record->start);
	else
		verdict = parse_address(parser, fields[ROLE_ADDRESS], &record->start);
	if (csv->columns[ROLE_ACCESS])
		verdict = both(verdict, parse_access(parser, fields[ROLE_ACCESS], record));
	if (csv->columns[ROLE_PROCESS])
		verdict = both(verdict, parse_process(parser, fields[ROLE_PROCESS], record));
	if (csv->columns[ROLE_SIZE] && !record->is_page)
		verdict = both(
		    verdict, parse_number(parser, fields[ROLE_SIZE], BASE_DECIMAL, &record->size));
	return verdict;
}

static enum verdict parse(struct parser *parser, struct span *text, struct record *record)
{
	struct csv *csv = parser->state;
	struct span row = {text->start - parser->line->indent,
	                   text->end}; /* tabs may be empty cells */
	enum verdict verdict;

	if (csv->is_laid_out)
		return parse_row(parser, csv, row, record);

	*csv = (struct csv){.separator = span_separator(*text)};
	verdict = parser->options->columns ? lay_out_by_option(parser, csv, row)
	                                   : lay_out_by_header(parser, csv, row);
	if (parser->options->pid_column)
		csv->columns[ROLE_PROCESS] = parser->options->pid_column;
	if (verdict == VERDICT_RECORD)
		verdict = parse_row(parser, csv, row, record);
	csv->is_laid_out = verdict != VERDICT_FOREIGN;
	return verdict;
}

const struct format format_csv = {
    .name = "csv",
    .example = "0x1f00,R",
    .rank = 1,
    .parse = parse,
    .state_size = sizeof(struct csv),
    .needs_base = true,
    .takes_pid_column = true,
};
