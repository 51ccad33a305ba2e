/* A progress line, shown when stderr is a terminal and the run has passed a second. */
#ifndef BASE_PROGRESS_H
#define BASE_PROGRESS_H

#include <stdint.h>

void progress_show(const char *name, uint64_t references);

/* Erases the line, if it is showing. */
void progress_clear(void);

#endif
