#include "base/relay.h"

#include <pthread.h>
#include <stdlib.h>

#include "base/alloc.h"
#include "base/error.h"

enum { SLOTS_WITHOUT_THREAD = 2, STACK_SIZE = 512 << 10 };

struct relay {
	relay_filler *fill;
	void *context;
	char *slots;
	size_t slot_size, slot_count;
	size_t asked; /* calls of relay_take() */
	bool has_thread;

	pthread_t thread;
	pthread_mutex_t lock; /* over the rest */
	pthread_cond_t changed;
	size_t filled, returned;
	bool ended, closing;
};

struct relay *relay_create(relay_filler *fill, void *context, size_t slot_size, size_t slot_count)
{
	struct relay *relay = allocate(1, sizeof *relay);

	*relay = (struct relay){.fill = fill,
	                        .context = context,
	                        .slots = reallocate(NULL, 1, slot_size),
	                        .slot_size = slot_size,
	                        .slot_count = slot_count};
	return relay;
}

static void *slot(const struct relay *relay, size_t count)
{
	return relay->slots + count % relay->slot_count * relay->slot_size;
}

/* Waking a thread is slow, so either side is woken only when half a ring awaits it. */
static void wake_if_worthwhile(struct relay *relay)
{
	if (relay->ended || relay->filled - relay->returned == relay->slot_count / 2)
		pthread_cond_signal(&relay->changed);
}

static void *keep_filling(void *argument)
{
	struct relay *relay = argument;

	pthread_mutex_lock(&relay->lock);
	while (!relay->ended && !relay->closing) {
		bool more;

		if (relay->filled - relay->returned == relay->slot_count) {
			pthread_cond_wait(&relay->changed, &relay->lock);
			continue;
		}
		pthread_mutex_unlock(&relay->lock);
		more = relay->fill(relay->context, slot(relay, relay->filled));
		pthread_mutex_lock(&relay->lock);
		relay->filled += more;
		relay->ended = !more;
		wake_if_worthwhile(relay);
	}
	pthread_mutex_unlock(&relay->lock);
	return NULL;
}

static void start_thread(struct relay *relay)
{
	pthread_attr_t attributes;

	if (pthread_attr_init(&attributes) != 0)
		return;
	relay->slots = reallocate(relay->slots, relay->slot_count, relay->slot_size);
	relay->has_thread = pthread_attr_setstacksize(&attributes, STACK_SIZE) == 0 &&
	                    pthread_mutex_init(&relay->lock, NULL) == 0 &&
	                    pthread_cond_init(&relay->changed, NULL) == 0 &&
	                    pthread_create(&relay->thread, &attributes, keep_filling, relay) == 0;
	pthread_attr_destroy(&attributes);
}

void *relay_take(struct relay *relay)
{
	void *next;

	if (relay->asked++ == SLOTS_WITHOUT_THREAD && relay->slot_count > 1)
		start_thread(relay);
	if (!relay->has_thread)
		return relay->fill(relay->context, relay->slots) ? relay->slots : NULL;

	pthread_mutex_lock(&relay->lock);
	relay->returned = relay->asked - 1 - SLOTS_WITHOUT_THREAD;
	wake_if_worthwhile(relay);
	while (relay->filled == relay->returned && !relay->ended)
		pthread_cond_wait(&relay->changed, &relay->lock);
	next = relay->filled > relay->returned ? slot(relay, relay->returned) : NULL;
	pthread_mutex_unlock(&relay->lock);
	return next;
}

void relay_free(struct relay *relay)
{
	if (relay->has_thread) {
		pthread_mutex_lock(&relay->lock);
		relay->closing = true;
		pthread_cond_signal(&relay->changed);
		pthread_mutex_unlock(&relay->lock);
		if (pthread_join(relay->thread, NULL) != 0)
			die("cannot stop the thread that reads ahead");
		pthread_cond_destroy(&relay->changed);
		pthread_mutex_destroy(&relay->lock);
	}
	free(relay->slots);
	free(relay);
}
