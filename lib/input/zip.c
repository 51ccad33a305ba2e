#include "input/zip.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "base/endian.h"
#include "base/error.h"
#include "base/file.h"

/* The "end of central directory record", which a comment may follow. */
enum { RECORD_SIZE = 22, ENTRIES_AT = 10, TAIL_SIZE = RECORD_SIZE + UINT16_MAX };

static void check_tail(const struct source *archive)
{
	for (size_t size = source_buffered(archive); size >= RECORD_SIZE; size--) {
		const uint8_t *record = archive->next + size - RECORD_SIZE;

		if (memcmp(record, "PK\5\6", 4) != 0)
			continue;
		if (load16(record + ENTRIES_AT) != 1)
			die("%s: the zip archive holds %u entries, not one; pick a file with "
			    "unzip -p ARCHIVE FILE | %s",
			    archive->name, (unsigned)load16(record + ENTRIES_AT), program_name);
		return;
	}
	die("%s: zip data is cut short; copy or compress the file again", archive->name);
}

int zip_store(struct source *archive)
{
	int fd = file_temporary();
	size_t size;

	while ((size = source_peek(archive, TAIL_SIZE + 1)) > TAIL_SIZE) {
		file_write(fd, archive->next, size - TAIL_SIZE, temporary_name);
		archive->next += size - TAIL_SIZE;
	}
	check_tail(archive);
	file_write(fd, archive->next, size, temporary_name);
	archive->next += size;
	if (lseek(fd, 0, SEEK_SET) != 0)
		die("%s: %s", temporary_name, strerror(errno));
	return fd;
}
