#include "sim/sizes.h"

#include <inttypes.h>
#include <string.h>

#include "base/error.h"
#include "policy/policy.h"

struct parser {
	const char *what, *text, *rest;
	bool takes_units;
	uint64_t page_size;
	bool unresolved; /* the current item has a unit, and the page size is not known */
};

static noreturn void refuse(const struct parser *parser)
{
	die_usage(
	    "%s '%s': give a number from 1 to %" PRIu64 ", as in 64,%s a list 4,8,12, a doubling "
	    "range 1..1024 or a stepped range 10..100+10",
	    parser->what, parser->text, FRAMES_MAX, parser->takes_units ? " a size 16MiB," : "");
}

static bool skip(struct parser *parser, const char *token)
{
	bool found = strncmp(parser->rest, token, strlen(token)) == 0;

	parser->rest += found ? strlen(token) : 0;
	return found;
}

static uint64_t scan_size(struct parser *parser)
{
	uint64_t size, unit;

	if (!scan_count(&parser->rest, &size) || size == 0)
		refuse(parser);
	unit = parser->takes_units ? scan_unit(&parser->rest) : 0;
	if (unit > 0 && __builtin_mul_overflow(size, unit, &size))
		refuse(parser);
	if (unit > 0 && parser->page_size == 0) {
		parser->unresolved = true;
		return 1;
	}
	if (unit > 0 && (size /= parser->page_size) == 0)
		die_usage("%s '%s': less than one page of %" PRIu64 " bytes; give more memory",
		          parser->what, parser->text, parser->page_size);
	if (size > FRAMES_MAX)
		refuse(parser);
	return size;
}

static void scan_item(struct parser *parser, struct numbers *sizes)
{
	uint64_t size, last, step = 0;

	parser->unresolved = false;
	size = last = scan_size(parser);
	if (skip(parser, "..")) {
		last = scan_size(parser);
		step = skip(parser, "+") ? scan_size(parser) : 0;
	}
	if (parser->unresolved)
		last = size;
	if (last < size)
		refuse(parser);
	for (; size <= last; size += step ? step : size) {
		if (sizes->count == SIZES_MAX)
			die_usage(
			    "%s '%s': more than %d sizes; take larger steps, or use mrc for all "
			    "sizes under LRU",
			    parser->what, parser->text, SIZES_MAX);
		numbers_add(sizes, size);
	}
}

static struct numbers parse(struct parser parser)
{
	struct numbers sizes = {0};

	parser.rest = parser.text;
	do
		scan_item(&parser, &sizes);
	while (skip(&parser, ","));
	if (*parser.rest)
		refuse(&parser);
	return sizes;
}

struct numbers parse_sizes(const char *text, uint64_t page_size)
{
	return parse((struct parser){
	    .what = "FRAMES", .text = text, .takes_units = true, .page_size = page_size});
}

struct numbers parse_windows(const char *what, const char *text)
{
	return parse((struct parser){.what = what, .text = text});
}
