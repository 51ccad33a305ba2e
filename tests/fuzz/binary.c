/* The binary readers, and gzip in front of them. */
#include "harness.h"
#include "trace/format.h"

static void target(struct source *source, unsigned first, unsigned second)
{
	while (formats[first % format_count]->parse)
		first++;
	fuzz_trace(source, formats[first % format_count], second);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	return fuzz_run(data, size, target);
}
