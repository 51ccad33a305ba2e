#include "base/progress.h"

#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

static const double first_delay = 1.0, refresh_delay = 0.25;
static bool showing;

static double seconds(void)
{
	struct timespec now;

	if (clock_gettime(CLOCK_MONOTONIC, &now) != 0)
		return 0;
	return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

void progress_show(const char *name, uint64_t references)
{
	static bool started, terminal;
	static double due;

	if (!started) {
		started = true;
		terminal = isatty(STDERR_FILENO);
		due = seconds() + first_delay;
	}
	if (!terminal || seconds() < due)
		return;
	due = seconds() + refresh_delay;
	showing = true;
	/* The cursor goes back to the margin, where the other stages of a pipeline write too. */
	fprintf(stderr, "\r%s: %" PRIu64 " references\033[K\r", name, references);
}

void progress_clear(void)
{
	if (showing)
		fputs("\r\033[K", stderr);
	showing = false;
}
