#include "sim/allocation.h"

#include <stdlib.h>

#include "base/alloc.h"
#include "base/util.h"

struct claim {
	uint64_t remainder;
	size_t index;
};

static int compare_claims(const void *left, const void *right)
{
	const struct claim *a = left, *b = right;

	if (a->remainder != b->remainder)
		return compare_u64(&b->remainder, &a->remainder);
	return (a->index > b->index) - (a->index < b->index);
}

/* a * b / divisor, bit by bit, since the product may not fit. b is at most the divisor. */
static uint64_t scale(uint64_t a, uint64_t b, uint64_t divisor, uint64_t *remainder)
{
	uint64_t quotient = 0;

	*remainder = 0;
	for (int bit = 63; bit >= 0; bit--) {
		*remainder = 2 * *remainder + (a >> bit & 1 ? b : 0);
		quotient = 2 * quotient + *remainder / divisor;
		*remainder %= divisor;
	}
	return quotient;
}

static size_t largest(const uint64_t *shares, size_t count)
{
	size_t best = 0;

	for (size_t i = 1; i < count; i++)
		if (shares[i] > shares[best])
			best = i;
	return best;
}

uint64_t *apportion(uint64_t frames, const uint64_t *weights, size_t count)
{
	uint64_t *shares = allocate(count, sizeof *shares);
	struct claim *claims = allocate(count, sizeof *claims);
	uint64_t total = 0, left = frames;

	for (size_t i = 0; i < count; i++)
		total += weights[i];
	for (size_t i = 0; i < count; i++) {
		claims[i].index = i;
		shares[i] = scale(frames, weights[i], MAX(total, 1), &claims[i].remainder);
		left -= shares[i];
	}
	qsort(claims, count, sizeof *claims, compare_claims);
	for (size_t i = 0; i < MIN(left, count); i++)
		shares[claims[i].index]++;
	for (size_t i = 0; i < count; i++) {
		if (shares[i] == 0 && weights[i] > 0) {
			shares[largest(shares, count)]--;
			shares[i] = 1;
		}
	}
	free(claims);
	return shares;
}
