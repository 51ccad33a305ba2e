#include "prepage/guess.h"

#include <stdlib.h>

#include "base/alloc.h"
#include "base/util.h"
#include "prepage/record.h"

static struct page_name name_of(const struct memory *memory, const struct page *page)
{
	return (struct page_name){memory_page_number(memory, page), page->process};
}

static void add(struct names *list, struct page_name name)
{
	if (list->count == list->capacity)
		list->names = reserve(list->names, &list->capacity, list->count + 1, sizeof name);
	list->names[list->count++] = name;
}

static int compare_names(const void *left, const void *right)
{
	const struct page_name *a = left, *b = right;

	return a->number != b->number ? compare_u64(&a->number, &b->number)
	                              : a->process - b->process;
}

void guesses_note(struct guesses *guesses, const struct memory *memory, const struct page *page)
{
	add(&guesses->wanted, name_of(memory, page));
}

/* Was the predictor's guess at this position, from 1, referenced? */
static bool came_true(const struct guesses *guesses, enum predictor predictor, uint64_t position)
{
	const struct names *list = &guesses->lists[predictor];

	return position >= 1 && position <= list->count &&
	       bsearch(&list->names[position - 1], guesses->wanted.names, guesses->wanted.count,
	               sizeof *list->names, compare_names);
}

struct verdict guesses_judge(struct guesses *guesses)
{
	struct verdict verdict = {.degree_change = 2};

	qsort(guesses->wanted.names, guesses->wanted.count, sizeof(struct page_name),
	      compare_names);
	for (enum predictor predictor = 0; predictor < PREDICT_HYBRID; predictor++)
		for (uint64_t i = MIN(guesses->degree, guesses->lists[predictor].count); i > 0; i--)
			verdict.scores[predictor] += came_true(guesses, predictor, i);
	while (verdict.degree_change >= 0 &&
	       !came_true(guesses, guesses->predictor,
	                  guesses->degree + (uint64_t)verdict.degree_change))
		verdict.degree_change--;
	guesses->wanted.count = 0;
	return verdict;
}

/* p+1, p-1, p+2, p-2, ... */
static void guess_address(struct names *list, struct page_name p, uint64_t count)
{
	for (uint64_t distance = 1; list->count < count; distance++) {
		if (distance <= UINT64_MAX - p.number)
			add(list, (struct page_name){p.number + distance, p.process});
		if (distance <= p.number && list->count < count)
			add(list, (struct page_name){p.number - distance, p.process});
	}
}

/* The pages at depth i-1, i+1, i-2, ... around the page's own depth i. */
static void guess_recency(struct names *list, const struct memory *memory,
                          const struct queue *stack, const struct page *page, uint64_t count)
{
	const struct page *above = page, *below = page;

	while ((above || below) && list->count < count) {
		if (above && (above = queue_newer(stack, above)))
			add(list, name_of(memory, above));
		if (below && list->count < count && (below = queue_older(stack, below)))
			add(list, name_of(memory, below));
	}
}

/* p+s, p+2s, ... where s is the step from the previous reference to p. */
static void guess_stride(struct names *list, struct page_name previous, struct page_name p,
                         uint64_t count)
{
	bool up = p.number > previous.number;
	uint64_t step = up ? p.number - previous.number : previous.number - p.number;

	while (p.process == previous.process && list->count < count &&
	       step <= (up ? UINT64_MAX - p.number : p.number)) {
		p.number = up ? p.number + step : p.number - step;
		add(list, p);
	}
}

/* The three lists in turn, without repeats. */
static void guess_hybrid(struct names lists[PREDICTORS], uint64_t count)
{
	struct names *hybrid = &lists[PREDICT_HYBRID];
	struct idmap taken = {0};

	for (size_t turn = 0; hybrid->count < count; turn++) {
		const struct names *list = &lists[turn % PREDICT_HYBRID];
		size_t i = turn / PREDICT_HYBRID;

		if (i < list->count && idmap_add(&taken, list->names[i].process,
		                                 list->names[i].number) == hybrid->count)
			add(hybrid, list->names[i]);
	}
	idmap_free(&taken);
}

void guesses_make(struct guesses *guesses, const struct memory *memory, const struct queue *stack,
                  const struct page *page, enum predictor predictor, uint64_t degree, bool all)
{
	struct names *lists = guesses->lists;
	struct page_name p = name_of(memory, page);

	guesses->degree = degree;
	guesses->predictor = predictor;
	for (size_t i = 0; i < PREDICTORS; i++)
		lists[i].count = 0;
	all |= predictor == PREDICT_HYBRID;
	if (all || predictor == PREDICT_ADDRESS)
		guess_address(&lists[PREDICT_ADDRESS], p, degree + 2);
	if ((all || predictor == PREDICT_RECENCY) && page->state & IN_STACK)
		guess_recency(&lists[PREDICT_RECENCY], memory, stack, page, degree + 2);
	if ((all || predictor == PREDICT_STRIDE) && stack->length > 0)
		guess_stride(&lists[PREDICT_STRIDE], name_of(memory, queue_newest(stack)), p,
		             degree + 2);
	if (predictor == PREDICT_HYBRID)
		guess_hybrid(lists, degree + 2);
}

void guesses_free(struct guesses *guesses)
{
	for (size_t i = 0; i < PREDICTORS; i++)
		free(guesses->lists[i].names);
	free(guesses->wanted.names);
}
