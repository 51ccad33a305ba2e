#include "text/lines.h"

#include <string.h>

#include "base/util.h"

enum { CTRL_Z = 0x1a };

/* Returns the length up to the line ending, or more than LINE_MAX_LENGTH, or all that is left. */
static size_t measure(struct source *source, bool *is_plain)
{
	size_t length = 0;
	unsigned odd = 0;

	while (length <= LINE_MAX_LENGTH && source_peek(source, length + 1) > length) {
		size_t limit = MIN(source_buffered(source), (size_t)LINE_MAX_LENGTH + 1);
		const uint8_t *bytes = source->next;

		for (; length < limit && bytes[length] != '\n' && bytes[length] != '\r'; length++)
			odd |= (bytes[length] >= 0x80) | (bytes[length] == '#') |
			       (bytes[length] == CTRL_Z);
		if (length < limit)
			break;
	}
	*is_plain = !odd;
	return length;
}

static size_t ending_length(struct source *source, size_t at)
{
	if (source_peek(source, at + 1) == at)
		return 0;
	if (source->next[at] == '\r' && source_peek(source, at + 2) > at + 1 &&
	    source->next[at + 1] == '\n')
		return 2;
	return 1;
}

static size_t length_of_part(const struct source *source)
{
	for (size_t length = LINE_MAX_LENGTH; length > 0; length--)
		if (is_separator((char)source->next[length - 1]))
			return length;
	return LINE_MAX_LENGTH;
}

/* Returns the length of the invisible character that starts the text, or 0. */
static size_t invisible(struct span text)
{
	static const char *const characters[] = {
	    "\xef\xbb\xbf", /* byte-order mark */
	    "\xc2\xa0",     /* non-breaking space */
	    "\xe2\x80\xaf", /* narrow non-breaking space */
	    "\xa0",         /* non-breaking space in Windows-1252 */
	};

	for (size_t i = 0; i < LENGTH(characters); i++)
		if (span_starts_with(text, characters[i]))
			return strlen(characters[i]);
	return 0;
}

static void clean(struct lines *lines, struct line *line)
{
	struct span rest = line->text;
	char *out = lines->cleaned;
	bool quoted = false;

	while (!span_is_empty(rest) && (quoted || *rest.start != '#')) {
		size_t skipped = *rest.start & 0x80 ? invisible(rest) : 0;

		quoted ^= *rest.start == '"';
		*out++ = (char)(skipped ? ' ' : *rest.start);
		rest.start += MAX(skipped, 1);
	}
	line->text = (struct span){lines->cleaned, out};
	line->comment = span_trim(rest);
}

/* A Ctrl-Z counts as the end if only a line ending follows it. */
static bool ends_with_ctrl_z(struct source *source, size_t length, size_t ending)
{
	return length > 0 && source->next[length - 1] == CTRL_Z &&
	       source_peek(source, length + ending + 1) == length + ending;
}

bool lines_next(struct lines *lines, struct line *line)
{
	struct source *source = lines->source;
	bool is_plain, continues, has_ctrl_z;
	size_t length = measure(source, &is_plain), ending;
	struct span words;

	continues = length > LINE_MAX_LENGTH;
	if (continues)
		length = length_of_part(source);
	ending = continues ? 0 : ending_length(source, length);
	if (length + ending == 0)
		return false;
	has_ctrl_z = !is_plain && ends_with_ctrl_z(source, length, ending);

	*line =
	    (struct line){.number = lines->ended + 1,
	                  .is_clean = is_plain,
	                  .is_ended = ending > 0,
	                  .is_part = continues || lines->in_line,
	                  .is_torn = continues && !is_separator((char)source->next[length - 1])};
	line->raw.start = line->text.start = (const char *)source->next;
	line->raw.end = line->raw.start + length + ending;
	line->text.end = line->text.start + (lines->in_comment ? 0 : length - has_ctrl_z);
	line->comment = (struct span){line->text.end, line->text.end};
	if (!is_plain)
		clean(lines, line);
	words = span_trim(line->text);
	line->indent = (size_t)(words.start - line->text.start);
	line->text = words;
	if (!span_is_empty(words) && is_separator(*words.start) &&
	    span_is_empty(span_word(&words)) && span_is_empty(words))
		line->text = words;

	source->next += length + ending;
	lines->ended += !continues;
	lines->in_line = continues;
	lines->in_comment = continues && (lines->in_comment || !span_is_empty(line->comment));
	return true;
}

void lines_unread(struct lines *lines, const struct line *line)
{
	lines->source->next -= span_length(line->raw);
	lines->ended = line->number - 1;
	lines->in_line = lines->in_comment = false;
}
