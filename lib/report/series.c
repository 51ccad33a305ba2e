#include "report/series.h"

#include <stdlib.h>

#include "base/alloc.h"

struct series *collection_at(struct collection *collection, size_t index)
{
	size_t had = collection->count;

	collection->series =
	    extend(collection->series, &collection->count, index + 1, sizeof(struct series *));
	for (; had < collection->count; had++)
		collection->series[had] = allocate(1, sizeof(struct series));
	return collection->series[index];
}

void collection_free(struct collection *collection)
{
	for (size_t i = 0; i < collection->count; i++) {
		free(collection->series[i]->policy);
		free(collection->series[i]->params);
		spool_free(&collection->series[i]->rows);
		free(collection->series[i]);
	}
	free(collection->series);
}
