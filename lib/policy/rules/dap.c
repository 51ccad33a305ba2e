/*
 * Dynamically adaptive prepaging: on a fault, a predictor guesses `degree` pages to fetch too, and
 * at most `target` frames hold such pages until they are used; LRU manages the rest. All three
 * settings can adapt to the hits seen. Morrison, 2006, after Kaplan, McGeoch and Cole, 2002.
 *
 * plan() keeps what the rule says is resident. Memory follows the plan, except while --guard
 * finds that plain LRU does better.
 */
#include "policy/policy.h"
#include "prepage/fetched.h"
#include "prepage/gain.h"
#include "prepage/guard.h"
#include "prepage/guess.h"
#include "prepage/stack.h"

enum {
	MODE,
	PREDICTOR,
	DEGREE,
	MIN_DEGREE,
	MAX_DEGREE,
	TARGET,
	MIN_TARGET,
	MAX_TARGET,
	WARMUP,
	PERIOD,
	DECAY,
	GUARD,
	MARGIN,
};
enum { MODE_STATIC, MODE_DPA, MODE_DD, MODE_DPM, MODE_DAP };

struct dap {
	struct pool pool;
	struct used_stack stack;
	struct fetched queue;
	struct guesses guesses;
	struct gain gain;
	struct guard guard;

	uint64_t target, degree;
	enum predictor predictor;
	bool adapts_target, adapts_degree, adapts_predictor;
	uint64_t max_target;

	uint64_t faults, next_decay;
	bool faulted; /* by the plan, at the current reference */
	struct verdict verdict;
	uint64_t unloaded; /* this many of the newest held pages may not be in memory yet */
};

static uint64_t option(const struct dap *dap, size_t parameter)
{
	return dap->pool.values[parameter].count;
}

/* The referenced page always needs a frame, so prepaged pages never get them all. */
static uint64_t target_option(const struct dap *dap, size_t parameter)
{
	return MIN(pool_share(&dap->pool, parameter), dap->pool.frames - 1);
}

static void start(struct pool *pool)
{
	struct dap *dap = (struct dap *)pool;
	uint64_t mode = option(dap, MODE);

	dap->target = target_option(dap, TARGET);
	dap->max_target = target_option(dap, MAX_TARGET);
	dap->degree = option(dap, DEGREE);
	dap->predictor = (enum predictor)option(dap, PREDICTOR);
	dap->adapts_target = mode == MODE_DPA || mode == MODE_DAP;
	dap->adapts_degree = (mode == MODE_DD || mode == MODE_DAP) && dap->degree > 0;
	dap->adapts_predictor = mode == MODE_DPM || mode == MODE_DAP;
	dap->next_decay = option(dap, DECAY);
	dap->guard.margin = pool->values[GUARD].is_set ? (int64_t)option(dap, MARGIN) : 0;
	fetched_init(&dap->queue, dap->adapts_target);
	if (dap->adapts_target)
		stack_init(&dap->stack, pool->frames - dap->max_target);
	else
		stack_init(&dap->stack, dap->guard.margin ? pool->frames : UINT64_MAX);
}

/* Evicts the prepaged pages past the target, and forgets entries past the number of frames. */
static void trim_queue(struct dap *dap)
{
	struct fetched *queue = &dap->queue;

	while (queue->held.length > dap->target) {
		struct page *page = fetched_lapse(queue);

		if (page->prepaged)
			pool_evict(&dap->pool, page);
	}
	while (queue->held.length + queue->lapsed.length > dap->pool.frames) {
		struct page *page = fetched_page(queue->lapsed.ends.newer);

		fetched_remove(queue, page);
		if (!(page->state & IN_STACK))
			pool_forget(&dap->pool, page);
	}
}

/* Queues the first guesses that are not resident, with the first guess foremost. */
static void predict(struct dap *dap, const struct page *faulting)
{
	struct memory *memory = dap->pool.memory;
	const struct names *list = &dap->guesses.lists[dap->predictor];
	size_t last = 0;

	dap->verdict = guesses_judge(&dap->guesses);
	guesses_make(&dap->guesses, memory, &dap->stack.pages, faulting, dap->predictor,
	             dap->degree, dap->adapts_predictor);
	for (uint64_t room = dap->target; room > 0 && last < MIN(list->count, dap->degree);
	     last++) {
		const struct page *page =
		    memory_find(memory, list->names[last].process, list->names[last].number);

		room -= !page || !(page->state & (IN_PLANNED | IN_HELD));
	}
	while (last-- > 0) {
		struct page *page =
		    memory_obtain(memory, list->names[last].process, list->names[last].number);

		if (!(page->state & (IN_PLANNED | IN_HELD))) {
			fetched_push(&dap->queue, page);
			dap->unloaded++;
		}
	}
	trim_queue(dap);
}

static void count_hit(struct dap *dap, enum gain_side side, uint64_t t)
{
	if (dap->adapts_target && t >= 1 && t <= dap->max_target)
		gain_count(&dap->gain, side, t);
}

static void plan(struct pool *pool, struct page *page)
{
	struct dap *dap = (struct dap *)pool;
	uint64_t depth;

	dap->faulted = !(page->state & (IN_PLANNED | IN_HELD));
	if (!(page->state & IN_PLANNED)) {
		guesses_note(&dap->guesses, pool->memory, page);
		count_hit(dap, GAIN_BENEFIT, fetched_remove(&dap->queue, page));
	}
	if (dap->faulted)
		predict(dap, page);
	depth = stack_move_to_top(&dap->stack, page);
	while (dap->stack.planned.length + dap->queue.held.length > pool->frames)
		top_part_shrink(&dap->stack.planned);
	if (depth > 0 && depth <= pool->frames)
		count_hit(dap, GAIN_COST, pool->frames + 1 - depth);
	guard_score(&dap->guard, depth > pool->frames, dap->faulted);
}

static void adapt_target(struct dap *dap)
{
	uint64_t best = gain_best(&dap->gain);

	if (best > 0)
		dap->target = MAX(best, target_option(dap, MIN_TARGET));
	trim_queue(dap);
}

static void adapt_predictor(struct dap *dap)
{
	uint64_t best = 0;

	for (enum predictor rival = 0; rival < PREDICT_HYBRID; rival++) {
		if (dap->verdict.scores[rival] > best) {
			best = dap->verdict.scores[rival];
			dap->predictor = rival;
		}
	}
}

static void adapt_degree(struct dap *dap)
{
	int64_t degree = (int64_t)dap->degree + dap->verdict.degree_change;

	dap->degree = (uint64_t)CLAMP(degree, (int64_t)option(dap, MIN_DEGREE),
	                              (int64_t)pool_share(&dap->pool, MAX_DEGREE));
}

static void adapt(struct dap *dap)
{
	struct pool *pool = &dap->pool;

	if (dap->faulted) {
		if (++dap->faults % option(dap, PERIOD) == 0 && pool->now > option(dap, WARMUP))
			adapt_target(dap);
		if (dap->adapts_predictor)
			adapt_predictor(dap);
		if (dap->adapts_degree)
			adapt_degree(dap);
		pool_report(pool, SETTING_TARGET, dap->guard.closed ? 0 : dap->target);
		pool_report(pool, SETTING_DEGREE, dap->guard.closed ? 0 : dap->degree);
		pool_report(pool, SETTING_PREDICTOR, dap->predictor);
	}
	if (pool->now == dap->next_decay) {
		gain_halve(&dap->gain);
		dap->next_decay += option(dap, DECAY);
	}
}

static void hit(struct pool *pool, struct page *page)
{
	plan(pool, page);
	adapt((struct dap *)pool);
}

static struct page *victim(struct pool *pool)
{
	return top_part_shrink(&((struct dap *)pool)->stack.loaded);
}

/* The disk is busy with a fault, so this is when the planned pages are read. */
static void miss(struct pool *pool, struct page *page)
{
	struct dap *dap = (struct dap *)pool;
	struct link *link;

	plan(pool, page);
	if (dap->guard.closed)
		return;
	/* Marked before room is made, so that one fault never evicts a page and reads it back. */
	link = dap->queue.held.ends.older;
	dap->unloaded = MIN(dap->unloaded, dap->queue.held.length);
	for (uint64_t i = 0; i < dap->unloaded; i++, link = link->older)
		if (!page_is_resident(fetched_page(link)))
			fetched_page(link)->state |= TO_READ;
}

static void admit(struct pool *pool, struct page *faulting)
{
	struct dap *dap = (struct dap *)pool;
	struct link *link = dap->queue.held.ends.older;

	(void)faulting;
	for (; !dap->guard.closed && dap->unloaded > 0; dap->unloaded--, link = link->older) {
		struct page *page = fetched_page(link);

		if (page->state & TO_READ)
			pool_prepage(pool, page);
		page->state &= (uint8_t)~TO_READ;
	}
	adapt(dap);
}

static void stop(struct pool *pool)
{
	struct dap *dap = (struct dap *)pool;

	stack_free(&dap->stack);
	fetched_free(&dap->queue);
	guesses_free(&dap->guesses);
	gain_free(&dap->gain);
}

static const char *check(const struct value *values)
{
	return values[MIN_TARGET].count > values[MAX_TARGET].count
	           ? "--min-target is above --max-target"
	           : NULL;
}

static const struct parameter parameters[PARAMETERS_MAX] = {
    [MODE] = CHOICE_PARAMETER("--mode", "dap", "static|dpa|dd|dpm|dap", "what adapts"),
    [PREDICTOR] =
        CHOICE_PARAMETER("--predictor", "address", "address|recency|stride|hybrid", "at the start"),
    [DEGREE] =
        COUNT_PARAMETER("--degree", "5", 0, 1000000, "guesses a fault, at the start; 0 is lru"),
    [MIN_DEGREE] = COUNT_PARAMETER("--min-degree", "5", 0, 1000000, "the lowest that it adapts to"),
    [MAX_DEGREE] =
        SHARE_PARAMETER("--max-degree", "75%", WHOLE, "the highest, as a share of the frames"),
    [TARGET] = SHARE_PARAMETER("--target", "20%", WHOLE, "frames for prepaged pages, at the start"),
    [MIN_TARGET] = SHARE_PARAMETER("--min-target", "20%", WHOLE, "the lowest that it adapts to"),
    [MAX_TARGET] = SHARE_PARAMETER("--max-target", "75%", WHOLE, "the highest"),
    [WARMUP] =
        COUNT_PARAMETER("--warmup", "200000", 0, UINT64_MAX, "references before the target adapts"),
    [PERIOD] = COUNT_PARAMETER("--period", "5", 1, UINT64_MAX, "faults between its adaptations"),
    [DECAY] = COUNT_PARAMETER("--decay", "2000000", 1, UINT64_MAX,
                              "references between halvings of the histograms"),
    [GUARD] = FLAG_PARAMETER("--guard", "stop prepaging while plain LRU would do better"),
    [MARGIN] = COUNT_PARAMETER("--guard-margin", "32", 1, UINT32_MAX,
                               "the lead, in faults, that turns the guard"),
};

const struct policy policy_dap = {
    .name = "dap",
    .summary = "dynamically adaptive prepaging",
    .parameters = parameters,
    .sizing = SIZE_FIXED,
    .prepages = true,
    .pool_size = sizeof(struct dap),
    .page_size = sizeof(struct prepage_record),
    .start = start,
    .hit = hit,
    .miss = miss,
    .victim = victim,
    .admit = admit,
    .stop = stop,
    .check = check,
};
