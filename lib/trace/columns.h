/* The names that headers give to columns. */
#ifndef TRACE_COLUMNS_H
#define TRACE_COLUMNS_H

#include "text/span.h"

enum role { ROLE_ADDRESS, ROLE_PAGE, ROLE_ACCESS, ROLE_PROCESS, ROLE_SIZE, ROLE_EVENT, ROLES };

/* Returns ROLES for a name that has no role. */
enum role role_named(struct span name);

/* Is the line made of column names? */
bool is_known_header(struct span text);

#endif
