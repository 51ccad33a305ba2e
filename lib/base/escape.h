/* Makes untrusted text safe to show. */
#ifndef BASE_ESCAPE_H
#define BASE_ESCAPE_H

#include <stddef.h>

enum { ESCAPE_GROWTH = 4 };

/*
 * Copies text to safe, with \xNN for every byte that is not printable ASCII.
 * safe needs room for ESCAPE_GROWTH * length + 1 bytes.
 */
void escape(char *safe, const char *text, size_t length);

/* Returns the start of text, escaped, in a buffer that the next call overwrites. */
const char *excerpt(const char *text, size_t length);

#endif
