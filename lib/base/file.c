#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/error.h"
#include "base/progress.h"

const char temporary_name[] = "temporary file in TMPDIR";

size_t file_read(int fd, void *buffer, size_t size, const char *name)
{
	for (;;) {
		ssize_t got = read(fd, buffer, size);

		if (got >= 0)
			return (size_t)got;
		if (errno != EINTR)
			die("%s: %s", name, strerror(errno));
	}
}

static noreturn void leave_quietly(void)
{
	progress_clear();
	signal(SIGPIPE, SIG_DFL);
	raise(SIGPIPE);
	_Exit(EXIT_DATA);
}

void file_write(int fd, const void *data, size_t size, const char *name)
{
	const char *rest = data;

	while (size > 0) {
		ssize_t written = write(fd, rest, size);

		if (written >= 0) {
			rest += written;
			size -= (size_t)written;
		} else if (errno == EPIPE) {
			leave_quietly();
		} else if (errno != EINTR) {
			die("%s: %s", name, strerror(errno));
		}
	}
}

void file_close(int fd, const char *name)
{
	if (close(fd) != 0)
		die("%s: %s", name, strerror(errno));
}

void file_widen_pipe(int fd)
{
#ifdef F_SETPIPE_SZ
	(void)fcntl(fd, F_SETPIPE_SZ, 1 << 20); /* a refusal costs only speed */
#else
	(void)fd;
#endif
}

int file_temporary(void)
{
	const char *directory = getenv("TMPDIR");
	char path[4096];
	int fd;

	if (!directory || !*directory)
		directory = "/tmp";
	snprintf(path, sizeof path, "%s/pagesim.XXXXXX", directory);
	fd = mkstemp(path);
	if (fd < 0 || unlink(path) != 0)
		die("%s: cannot make a temporary file: %s; set TMPDIR to a writable directory",
		    directory, strerror(errno));
	return fd;
}
