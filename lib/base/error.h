/* Messages and exit status. Every message is one line of escaped text on stderr. */
#ifndef BASE_ERROR_H
#define BASE_ERROR_H

#include <stdnoreturn.h>

#define PRINTF_LIKE(string, first) __attribute__((format(printf, string, first)))

enum { EXIT_DATA = 1, EXIT_USAGE = 2 };

/* The name that messages start with. */
extern const char *program_name;

/* Called after the message of a fatal error and before the exit, if set. */
extern void (*on_fatal_error)(void);

void warning(const char *format, ...) PRINTF_LIKE(1, 2);

/* Bad data or a failed system call: exits 1. */
noreturn void die(const char *format, ...) PRINTF_LIKE(1, 2);

/* A bad command line: exits 2. */
noreturn void die_usage(const char *format, ...) PRINTF_LIKE(1, 2);

#endif
