/* Decompression by another program, started without a shell. */
#ifndef INPUT_EXTERNAL_H
#define INPUT_EXTERNAL_H

#include "input/source.h"

struct decompressor {
	const char *format;
	const char *command[4]; /* reads standard input, writes standard output */
	bool is_zip;            /* needs a file that it can seek in */
};

struct source *external_open(struct source *compressed, const struct decompressor *decompressor);

#endif
