/* Priority allocation: which process gives up a frame. Processes are known by their index. */
#ifndef SIM_PRIORITY_H
#define SIM_PRIORITY_H

#include <stddef.h>
#include <stdint.h>

struct priority;

/* order lists the processes by number, and priorities goes with it. Larger is more important. */
struct priority *priority_create(const uint16_t *order, const uint64_t *priorities, size_t count,
                                 uint64_t min_frames);

/* Tells how many frames a process now has. */
void priority_note(struct priority *priority, uint16_t process, uint64_t frames);

/*
 * The lowest-priority process below the faulting one that has more than the minimum, else the
 * faulting one. If that has no frame: the lowest that has more than the minimum, or any at all.
 */
uint16_t priority_donor(const struct priority *priority, uint16_t faulting);

/* Takes NULL too. */
void priority_free(struct priority *priority);

#endif
