#include "trace/diagnose.h"

#include <stdio.h>

static bool is_binary(struct span text)
{
	for (; text.start < text.end; text.start++)
		if ((unsigned char)*text.start < ' ' && *text.start != '\t' &&
		    *text.start != '\033')
			return true;
	return false;
}

/* 1.23E+45 */
static bool has_exponent(struct span text)
{
	for (const char *at = text.start; text.end - at >= 4; at++)
		if (is_decimal(at[0]) && lower_case(at[1]) == 'e' && at[2] == '+' &&
		    is_decimal(at[3]))
			return true;
	return false;
}

const char *diagnose_damage(const struct line *line, bool must_be_text)
{
	if (must_be_text && is_binary(line->text))
		return "a binary file in no known format; give -f champsim or -f oracle-general if it is one of those";
	if (line->is_part)
		return "a line of more than 64 KiB that is not a list of pages; put each record on a line of its own";
	if (has_exponent(line->text))
		return "a spreadsheet has turned an address into a number with an exponent, and its digits are lost; export the trace again with that column as text";
	return NULL;
}

/* Such as 0041f7a0 or 0x1000, and unlike 1000000. */
static bool is_address(struct span word)
{
	bool is_hex = span_starts_with(word, "0");

	for (const char *at = word.start; at < word.end; at++) {
		if (hex_value(*at) > 15 && *at != 'x')
			return false;
		is_hex |= !is_decimal(*at) && is_decimal(*word.start);
	}
	return is_hex && span_length(word) >= 6;
}

/* Returns the number of words, and counts those that are like data: an address counts twice. */
static size_t count_words(struct span text, size_t *like_data)
{
	size_t words = 0;

	for (*like_data = 0; !span_is_empty(text); words++) {
		struct span word = span_word(&text);

		*like_data += is_address(word);
		*like_data += !span_is_empty(word) &&
		              (is_decimal(*word.start) || span_is(word, "r|w|l|s|m|i|read|write"));
	}
	return words;
}

bool may_be_title(const struct line *line, const struct format *format)
{
	size_t like_data,
	    needed = format->is_list ? 1 : count_words(span_of(format->example), &like_data);
	size_t words = count_words(line->text, &like_data);

	return words < needed || 2 * like_data <= words;
}

const char *diagnose_unknown(const struct line *line)
{
	const char *damage = diagnose_damage(line, true);

	return damage
	           ? damage
	           : "not a record in any known format; name one with -f (-f pages reads R1 W2), and see pagesim-traces(5)";
}

const char *diagnose_foreign(const struct line *line, const struct format *format)
{
	static char complaint[256];

	snprintf(complaint, sizeof complaint,
	         "%s %s record (like %s); %s, or skip such lines with --lenient",
	         line->is_ended ? "not a valid" : "the last line is cut short, or is not a valid",
	         format->name, format->example,
	         line->is_ended ? "correct it" : "copy the file again");
	return complaint;
}
