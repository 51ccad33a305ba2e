/* --baseline: finds the run that each run is compared with. */
#ifndef REPORT_BASELINE_H
#define REPORT_BASELINE_H

#include "report/series.h"

/*
 * Sets each series' baseline to the run of the same trace and size that the selector names: a
 * policy, an option's value, or both ("lru", "static", "mode=static", "dap --mode static").
 * Of several, the one whose other options differ least. Exits if no run matches at all.
 */
void match_baselines(struct collection *collection, const char *selector);

#endif
