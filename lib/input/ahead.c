#include "input/ahead.h"

#include <pthread.h>
#include <string.h>

#include "base/error.h"

enum { CHUNKS = 16, STACK_SIZE = 512 << 10 };

struct chunk {
	size_t size; /* 0 at the end */
	uint8_t bytes[SOURCE_READ_SIZE];
};

struct ahead {
	struct source source;
	pthread_t thread;
	pthread_mutex_t lock; /* over the next three */
	size_t filled, taken;
	bool closing;
	pthread_cond_t changed;
	struct chunk ring[CHUNKS];
};

/* Waits for a free chunk. Returns NULL if the reader wants no more. */
static struct chunk *next_free(struct ahead *ahead)
{
	struct chunk *chunk;

	pthread_mutex_lock(&ahead->lock);
	while (ahead->filled - ahead->taken == CHUNKS && !ahead->closing)
		pthread_cond_wait(&ahead->changed, &ahead->lock);
	chunk = ahead->closing ? NULL : &ahead->ring[ahead->filled % CHUNKS];
	pthread_mutex_unlock(&ahead->lock);
	return chunk;
}

/* Waking a thread is slow, so either side is woken only when half a ring awaits it. */
static void advance(struct ahead *ahead, size_t *counter, bool last)
{
	bool wake;

	pthread_mutex_lock(&ahead->lock);
	++*counter;
	wake = last || ahead->filled - ahead->taken == CHUNKS / 2;
	pthread_mutex_unlock(&ahead->lock);
	if (wake)
		pthread_cond_broadcast(&ahead->changed);
}

static void *fill(void *argument)
{
	struct ahead *ahead = argument;
	struct source *layer = ahead->source.below;

	for (struct chunk *chunk; (chunk = next_free(ahead));) {
		size_t size = layer->type->read(layer, chunk->bytes, sizeof chunk->bytes);

		chunk->size = size;
		advance(ahead, &ahead->filled, size < sizeof chunk->bytes);
		if (size == 0)
			break;
	}
	return NULL;
}

static size_t take(struct source *source, uint8_t *buffer, size_t size)
{
	struct ahead *ahead = (struct ahead *)source;
	const struct chunk *chunk = &ahead->ring[ahead->taken % CHUNKS];

	pthread_mutex_lock(&ahead->lock);
	while (ahead->filled == ahead->taken)
		pthread_cond_wait(&ahead->changed, &ahead->lock);
	pthread_mutex_unlock(&ahead->lock);

	size = chunk->size;
	memcpy(buffer, chunk->bytes, size);
	if (size == 0)
		source->failure = source->below->failure;
	else
		advance(ahead, &ahead->taken, false);
	return size;
}

static void stop(struct source *source)
{
	struct ahead *ahead = (struct ahead *)source;

	pthread_mutex_lock(&ahead->lock);
	ahead->closing = true;
	pthread_mutex_unlock(&ahead->lock);
	pthread_cond_broadcast(&ahead->changed);
	if (pthread_join(ahead->thread, NULL) != 0)
		die("%s: cannot stop the reading thread", source->name);
	pthread_cond_destroy(&ahead->changed);
	pthread_mutex_destroy(&ahead->lock);
}

static bool start(struct ahead *ahead)
{
	pthread_attr_t attributes;
	bool started;

	if (pthread_attr_init(&attributes) != 0)
		return false;
	started = pthread_attr_setstacksize(&attributes, STACK_SIZE) == 0 &&
	          pthread_mutex_init(&ahead->lock, NULL) == 0 &&
	          pthread_cond_init(&ahead->changed, NULL) == 0 &&
	          pthread_create(&ahead->thread, &attributes, fill, ahead) == 0;
	pthread_attr_destroy(&attributes);
	return started;
}

struct source *read_ahead(struct source *layer)
{
	static const struct source_type threaded = {take, stop}, failed = {0};
	struct ahead *ahead = source_layer(sizeof *ahead, &threaded, NULL, layer);

	if (start(ahead))
		return &ahead->source;
	ahead->source.type = &failed;
	ahead->source.below = NULL;
	source_close(&ahead->source);
	return layer;
}
