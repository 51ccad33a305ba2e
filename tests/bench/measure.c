/*
 * measure RUNS COMMAND...: runs each shell command that many times, in turns so that all meet the
 * same noise, and prints for each its median seconds and the peak KiB of its largest process.
 */
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/error.h"
#include "base/number.h"
#include "base/output.h"
#include "base/util.h"

static uint64_t nanoseconds(void)
{
	struct timespec now;

	if (clock_gettime(CLOCK_MONOTONIC, &now) != 0)
		die("no clock");
	return (uint64_t)now.tv_sec * 1000000000 + (uint64_t)now.tv_nsec;
}

static uint64_t run(const char *command, long *peak)
{
	uint64_t start = nanoseconds();
	struct rusage usage;
	pid_t child = fork();
	int status;

	if (child == 0) {
		if (dup2(open("/dev/null", O_WRONLY), STDOUT_FILENO) >= 0)
			execl("/bin/sh", "sh", "-c", command, (char *)NULL);
		_exit(127);
	}
	if (child < 0 || wait4(child, &status, 0, &usage) < 0 || status != 0)
		die("failed: %s", command);
	*peak = MAX(*peak, usage.ru_maxrss);
	return nanoseconds() - start;
}

int main(int argc, char **argv)
{
	size_t runs = parse_count("RUNS", argc > 1 ? argv[1] : "", 1, 99), count = (size_t)argc - 2;
	uint64_t *times = allocate(count * runs, sizeof *times);
	long *peaks = allocate(count, sizeof *peaks);

	for (size_t turn = 0; turn < runs; turn++)
		for (size_t i = 0; i < count; i++)
			times[i * runs + turn] = run(argv[2 + i], &peaks[i]);
	for (size_t i = 0; i < count; i++) {
		uint64_t *own = times + i * runs;
		size_t middle = runs / 2;

		qsort(own, runs, sizeof *own, compare_u64);
		print("%.4f %ld\n", (double)own[middle] / 1e9, peaks[i]);
	}
	free(times);
	free(peaks);
	return output_close();
}
