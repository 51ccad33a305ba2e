/* Cuts a run or a trace into windows of time, and makes a row of each. */
#ifndef REPORT_WINDOWS_H
#define REPORT_WINDOWS_H

#include "base/idmap.h"
#include "report/series.h"

struct window_account {
	struct row row;
	uint64_t resident;
};

struct windows {
	struct series *series;
	uint64_t length;
	bool by_process;
	bool counts_references; /* each process's are known */
	uint64_t start;         /* the open window holds the times after this one */
	uint64_t settings[SETTINGS];
	struct idmap processes;
	struct window_account *accounts; /* by process index, or one for all */
	size_t account_count;
};

/* With no window in the collection, the whole is one window. */
void windows_init(struct windows *windows, const struct collection *collection,
                  struct series *series);

/* Returns the account for what a process does at a time, closing the windows that end before it. */
struct window_account *windows_account(struct windows *windows, uint64_t time, uint32_t process);

void windows_add_event(struct windows *windows, const struct event *event);

/* Closes the windows up to the last reference, and frees them. */
void windows_finish(struct windows *windows, uint64_t references);

#endif
