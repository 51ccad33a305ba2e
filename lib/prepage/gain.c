#include "prepage/gain.h"

#include <stdlib.h>

#include "base/alloc.h"
#include "base/util.h"

/* Node 1 is the root, and the leaves, from node `size` on, are not stored. */
static struct gain_node node_at(const struct gain *gain, size_t node)
{
	const int64_t *counts;

	if (node < gain->size)
		return gain->nodes[node];
	counts = gain->counts[node - gain->size];
	return (struct gain_node){counts[GAIN_BENEFIT] - counts[GAIN_COST],
	                          counts[GAIN_BENEFIT] - counts[GAIN_COST]};
}

static void join(struct gain *gain, size_t node)
{
	struct gain_node left = node_at(gain, 2 * node), right = node_at(gain, 2 * node + 1);

	gain->nodes[node] =
	    (struct gain_node){left.sum + right.sum, MAX(left.best, left.sum + right.best)};
}

static void join_all(struct gain *gain)
{
	for (size_t node = gain->size; node > 1; node--)
		join(gain, node - 1);
}

static void grow(struct gain *gain, uint64_t t)
{
	size_t size = 1;

	while (size < t)
		size *= 2;
	gain->counts = extend(gain->counts, &gain->size, size, sizeof *gain->counts);
	gain->nodes = reallocate(gain->nodes, size, sizeof *gain->nodes);
	join_all(gain);
}

void gain_count(struct gain *gain, enum gain_side side, uint64_t t)
{
	if (t > gain->size)
		grow(gain, t);
	gain->counts[t - 1][side]++;
	for (size_t node = (gain->size + (size_t)t - 1) / 2; node > 0; node /= 2)
		join(gain, node);
}

void gain_halve(struct gain *gain)
{
	for (size_t i = 0; i < gain->size; i++) {
		gain->counts[i][GAIN_BENEFIT] /= 2;
		gain->counts[i][GAIN_COST] /= 2;
	}
	join_all(gain);
}

uint64_t gain_best(const struct gain *gain)
{
	size_t node = 1;

	if (gain->size == 0 || node_at(gain, node).best <= 0)
		return 0;
	while (node < gain->size)
		node = 2 * node + (node_at(gain, 2 * node).best != gain->nodes[node].best);
	return node - gain->size + 1;
}

void gain_free(struct gain *gain)
{
	free(gain->counts);
	free(gain->nodes);
}
