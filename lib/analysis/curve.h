/* Reads the LRU miss-ratio curve off a finished pass of reuse distances. */
#ifndef ANALYSIS_CURVE_H
#define ANALYSIS_CURVE_H

#include "analysis/reuse.h"
#include "base/number.h"
#include "stream/writer.h"

/* Size 1 and the sizes at which faults or write-backs change. */
struct numbers curve_steps(const struct reuse *reuse);

/* Writes a run for each size. */
void curve_write(const struct reuse *reuse, const struct numbers *sizes, struct writer *writer);

/* Prints the number of references at each distance, as TSV. */
void curve_print_histogram(const struct reuse *reuse);

#endif
