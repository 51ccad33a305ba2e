/* A thread that fills a ring of slots ahead of the one that takes them. */
#ifndef BASE_RELAY_H
#define BASE_RELAY_H

#include <stdbool.h>
#include <stddef.h>

/* Fills a slot, or returns false at the end. */
typedef bool relay_filler(void *context, void *slot);

struct relay;

/*
 * The thread starts when a third slot is wanted, so that short work does without it. With a ring
 * of one slot, or if no thread can be had, relay_take() does the filling itself.
 */
struct relay *relay_create(relay_filler *fill, void *context, size_t slot_size, size_t slot_count);

/* Gives back the last slot and returns the next, or NULL at the end. */
void *relay_take(struct relay *relay);

/* Waits for the slot being filled, and frees everything. */
void relay_free(struct relay *relay);

#endif
