/*
 * The simulated memory of one run: which pages are in which frames, their dirty bits, and the
 * counters and events that follow. It decides nothing.
 */
#ifndef MEMORY_MEMORY_H
#define MEMORY_MEMORY_H

#include "base/arena.h"
#include "base/rankset.h"
#include "memory/unseen.h"
#include "stream/catalog.h"
#include "stream/results_writer.h"

enum page_status {
	PAGE_NEW,    /* not referenced yet */
	PAGE_ABSENT, /* or prepaged: either way, its next reference is no plain hit */
	PAGE_PRESENT,
	PAGE_WRITTEN, /* present, and known to be dirty without a look at its record */
};

/* What one process has done. */
struct account {
	uint64_t count[COUNTERS];
	uint64_t resident;
};

/* Gets every event, for a program that describes them itself. */
typedef void event_observer(void *context, const struct event *event);

struct memory {
	uint64_t now;  /* the time of the current reference */
	unsigned code; /* and its code in the batch */
	const struct batch *batch;
	uint8_t *status; /* by id: an enum page_status */
	struct page **pages;
	struct account *accounts; /* by process index */
	size_t status_length, pages_length, accounts_length;
	const struct catalog *catalog;

	struct arena records;
	struct unseen unseen;
	struct page *incoming; /* the page that is faulting */

	uint32_t frames_used; /* the frames from here up have always been free */
	struct rankset freed; /* the free ones below */
	uint64_t settings[SETTINGS];

	enum detail detail;
	struct event_log *log;    /* where events go, */
	event_observer *observer; /* unless this is set */
	void *context;
};

void memory_init(struct memory *memory, const struct catalog *catalog, size_t record_size);

/* Makes room for the batch's new pages and processes. */
void memory_start_batch(struct memory *memory, const struct batch *batch);

/* Returns the record for a referenced page that is not present, making one if need be. */
struct page *memory_record(struct memory *memory, uint32_t id, uint16_t process);

/* Returns any page's record, or NULL if it has none. */
struct page *memory_find(const struct memory *memory, uint16_t process, uint64_t number);

/* The same, but makes a record if there is none. */
struct page *memory_obtain(struct memory *memory, uint16_t process, uint64_t number);

/* These two load a page into the victim's frame, or with no victim into the lowest free one. */
void memory_fault(struct memory *memory, struct page *page, struct page *victim);
void memory_prepage(struct memory *memory, struct page *page, struct page *victim);

/* Frees a page's frame, and its record unless it is remembered. */
void memory_evict(struct memory *memory, struct page *page);

/* The page is no longer remembered. If it is not resident, its record is freed. */
void memory_forget(struct memory *memory, struct page *page);

/* The current reference is the first use of a prepaged page; a soft fault; a plain hit. */
void memory_prepage_hit(struct memory *memory, struct page *page);
void memory_reclaim(struct memory *memory, const struct page *page);
void memory_report_hit(struct memory *memory, const struct page *page);

/* Reports an adaptive setting, if it has changed. */
void memory_setting(struct memory *memory, enum setting setting, uint64_t value);

/* Completes the accounts, given each process's references, and returns their total. */
struct totals memory_settle(struct memory *memory, const uint64_t *references);

void memory_free(struct memory *memory);

static inline uint64_t memory_page_number(const struct memory *memory, const struct page *page)
{
	return page->unseen ? memory->unseen.entries[page->id].number
	                    : memory->catalog->pages.keys[page->id];
}

#endif
