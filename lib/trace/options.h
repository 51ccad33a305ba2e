/* How to read a trace: the options of trace2pages. */
#ifndef TRACE_OPTIONS_H
#define TRACE_OPTIONS_H

#include <stdbool.h>
#include <stdint.h>

enum { DEFAULT_PAGE_SIZE = 4096 };

enum base { BASE_UNKNOWN, BASE_DECIMAL = 10, BASE_HEX = 16 };

/* All zero means the defaults. */
struct trace_options {
	const struct format *format;
	uint64_t page_size;
	uint64_t skip, limit;
	bool has_limit;
	bool start_only, data_only, lenient;
	bool detect; /* describe the input on standard output, and convert nothing */
	enum base base;
	bool assume_hex; /* only for addresses whose base the file does not show */
	unsigned pid_column;
	const char *columns;
	uint32_t processes;
};

#endif
