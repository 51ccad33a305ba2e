/* Lists of memory sizes: 64, 16MiB, 4,8,12, 1..1024 (doubling) and 10..100+10. */
#ifndef SIM_SIZES_H
#define SIM_SIZES_H

#include "base/number.h"

enum { SIZES_MAX = 4096 };

/*
 * Returns the sizes in frames, or exits 2. A page size of 0 stands for one that is not known yet,
 * and checks all that can be checked without it.
 */
struct numbers parse_sizes(const char *text, uint64_t page_size);

/* The same for lengths of time, in references, which have no units. */
struct numbers parse_windows(const char *what, const char *text);

#endif
