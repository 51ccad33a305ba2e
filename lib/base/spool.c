#include "base/spool.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/error.h"
#include "base/file.h"
#include "base/util.h"

enum { BUFFER_MAX = 4 << 20 };

void spool_append(struct spool *spool, const void *data, size_t size)
{
	size_t buffered = (size_t)(spool->size - spool->on_disk);

	if (buffered > 0 && buffered + size > BUFFER_MAX) {
		if (spool->on_disk == 0)
			spool->fd = file_temporary();
		file_write(spool->fd, spool->buffer, buffered, temporary_name);
		spool->on_disk = spool->size;
		buffered = 0;
	}
	spool->buffer = reserve(spool->buffer, &spool->capacity, buffered + size, 1);
	memcpy(spool->buffer + buffered, data, size);
	spool->size += size;
}

void spool_read(struct spool *spool, uint64_t *offset, void *data, size_t size)
{
	char *rest = data;

	while (size > 0 && *offset < spool->on_disk) {
		size_t wanted = (size_t)MIN(size, spool->on_disk - *offset);
		ssize_t got = pread(spool->fd, rest, wanted, (off_t)*offset);

		if (got <= 0)
			die("%s: %s", temporary_name, got ? strerror(errno) : "cut short");
		rest += got;
		size -= (size_t)got;
		*offset += (uint64_t)got;
	}
	if (size > 0)
		memcpy(rest, spool->buffer + (*offset - spool->on_disk), size);
	*offset += size;
}

void spool_free(struct spool *spool)
{
	if (spool->on_disk > 0)
		file_close(spool->fd, temporary_name);
	free(spool->buffer);
	*spool = (struct spool){0};
}
