#include "input/unpack.h"

#include "base/error.h"
#include "base/util.h"
#include "input/ahead.h"
#include "input/external.h"
#include "input/gzip.h"

enum { LAYERS_MAX = 4 };

static const struct {
	const char *magic;
	size_t size;
	struct decompressor decompressor;
} externals[] = {
    {"\x28\xb5\x2f\xfd", 4, {"zstd", {"zstd", "-dcq", "--long=31"}, false}},
    {"\x50\x2a\x4d\x18", 4, {"zstd", {"zstd", "-dcq", "--long=31"}, false}}, /* from pzstd */
    {"\xfd"
     "7zXZ\0",
     6,
     {"xz", {"xz", "-dc"}, false}},
    {"BZh", 3, {"bzip2", {"bzip2", "-dc"}, false}},
    {"\x1f\x9d\x90", 3, {"compress", {"gzip", "-dc"}, false}},
    {"\x1f\x9d\x8c", 3, {"compress", {"gzip", "-dc"}, false}},
    {"PK\3\4", 4, {"zip", {"unzip", "-p", "/dev/fd/0"}, true}},
};

/* Returns a layer that decompresses the source, or NULL if it is not compressed. */
static struct source *peel(struct source *source)
{
	if (source_starts_with(source, "\x1f\x8b\x08", 3))
		return read_ahead(gzip_open(source));
	for (size_t i = 0; i < LENGTH(externals); i++)
		if (source_starts_with(source, externals[i].magic, externals[i].size))
			return external_open(source, &externals[i].decompressor);
	return NULL;
}

struct source *unpack(struct source *source)
{
	for (int layers = 0; layers <= LAYERS_MAX; layers++) {
		struct source *inner = peel(source);

		if (!inner)
			return source;
		source = inner;
	}
	die("%s: compressed more than %d times over; decompress it first", source->name,
	    LAYERS_MAX);
}
