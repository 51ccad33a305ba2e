/* A policy's options, declared as data so that parsing, help and `params` need no code of its own.
 */
#ifndef POLICY_PARAMETER_H
#define POLICY_PARAMETER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/number.h"

enum { PARAMETERS_MAX = 16 };

/* Shares: 100%, and the most ghosts that a policy may be asked to keep. */
enum { WHOLE = 1000000, HISTORY_MAX = 10 * WHOLE };

enum parameter_kind {
	PARAMETER_FLAG,
	PARAMETER_COUNT,
	PARAMETER_SHARE, /* of the frames, in millionths */
	PARAMETER_REAL,
	PARAMETER_CHOICE,
};

struct parameter {
	const char *name; /* "--cold" */
	enum parameter_kind kind;
	const char *fallback; /* the default, as a user would write it; NULL for none */
	const char *help;
	uint64_t low, high;
	const char *choices; /* "a|b|c" */
};

struct value {
	bool is_set;
	uint64_t count; /* also a share, or the position of a choice */
	double real;
};

#define SEED_PARAMETER                                                             \
	{                                                                          \
		"--seed", PARAMETER_COUNT, "1", "random seed", 0, UINT64_MAX, NULL \
	}
#define TICK_PARAMETER                                                                  \
	{                                                                               \
		"--tick", PARAMETER_COUNT, "1000", "references between timer ticks", 1, \
		    UINT32_MAX, NULL                                                    \
	}

/* Exits 2, naming the option and its range, if the text is no value for it. */
struct value parameter_parse(const struct parameter *parameter, const char *text);

/* Writes the value as parameter_parse() reads it. */
void parameter_format(char text[REAL_TEXT_MAX], const struct parameter *parameter,
                      const struct value *value);

/* Prints the option's line for --help. */
void parameter_print_help(const struct parameter *parameter);

#endif
