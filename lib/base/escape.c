#include "base/escape.h"

#include <string.h>

enum { EXCERPT_MAX = 60 };

void escape(char *safe, const char *text, size_t length)
{
	static const char digits[] = "0123456789abcdef";

	for (size_t i = 0; i < length; i++) {
		unsigned char byte = (unsigned char)text[i];

		if (byte >= ' ' && byte <= '~') {
			*safe++ = text[i];
			continue;
		}
		*safe++ = '\\';
		*safe++ = 'x';
		*safe++ = digits[byte >> 4];
		*safe++ = digits[byte & 15];
	}
	*safe = '\0';
}

const char *excerpt(const char *text, size_t length)
{
	static char safe[(size_t)EXCERPT_MAX * ESCAPE_GROWTH + sizeof "..."];

	escape(safe, text, length < EXCERPT_MAX ? length : EXCERPT_MAX);
	if (length > EXCERPT_MAX)
		memcpy(safe + strlen(safe), "...", sizeof "...");
	return safe;
}
