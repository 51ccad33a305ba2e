/* The predictors: what each guessed at the last fault, and which guesses came true. */
#ifndef PREPAGE_GUESS_H
#define PREPAGE_GUESS_H

#include "containers/queue.h"
#include "memory/memory.h"

struct page_name {
	uint64_t number;
	uint16_t process;
};

struct names {
	struct page_name *names;
	size_t count, capacity;
};

/* A zeroed one is ready. */
struct guesses {
	struct names lists[PREDICTORS]; /* best guess first */
	uint64_t degree;                /* at the last fault */
	enum predictor predictor;       /* the same */
	struct names wanted;            /* pages needed since then that were not resident as used */
};

/* How the last fault's guesses did. */
struct verdict {
	uint64_t scores[PREDICT_HYBRID];
	int degree_change;
};

/* Notes a reference to a page that is not resident in the used stack. */
void guesses_note(struct guesses *guesses, const struct memory *memory, const struct page *page);

/* Judges the last fault's guesses by the references noted since, and forgets those. */
struct verdict guesses_judge(struct guesses *guesses);

/*
 * Makes degree + 2 guesses for a fault, before the page moves to the top of the stack: by the
 * given predictor, and by its rivals too if `all` is set.
 */
void guesses_make(struct guesses *guesses, const struct memory *memory, const struct queue *stack,
                  const struct page *page, enum predictor predictor, uint64_t degree, bool all);

void guesses_free(struct guesses *guesses);

#endif
