/* A zip archive lists its files at its end, so it cannot be checked or unpacked on a pipe. */
#ifndef INPUT_ZIP_H
#define INPUT_ZIP_H

#include "input/source.h"

/* Copies the archive to a temporary file and returns that. Exits unless it holds one file. */
int zip_store(struct source *archive);

#endif
