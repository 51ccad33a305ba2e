/* Checked work on file descriptors. A failure ends the program with a message about `name`. */
#ifndef BASE_FILE_H
#define BASE_FILE_H

#include <stddef.h>

/* Returns the bytes read: at least one, or 0 at the end. */
size_t file_read(int fd, void *buffer, size_t size, const char *name);

/* Writes everything. If the reader has gone, ends the program quietly, by SIGPIPE. */
void file_write(int fd, const void *data, size_t size, const char *name);

void file_close(int fd, const char *name);

/* Gives a pipe a larger buffer where the system allows it. Other files are left alone. */
void file_widen_pipe(int fd);

/* Opens a new file in TMPDIR that has no name, so that nothing is left behind. */
int file_temporary(void);
extern const char temporary_name[];

#endif
