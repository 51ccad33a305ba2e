/* The LRU miss-ratio curve, for all sizes in one pass. */
#include <stdlib.h>
#include <string.h>

#include "analysis/curve.h"
#include "base/args.h"
#include "base/output.h"
#include "base/progress.h"
#include "sim/sizes.h"
#include "stream/reader.h"

static const char help[] =
    "usage: mrc [--sample RATE] [--histogram] [FRAMES] [FILE]\n"
    "Computes LRU's faults and write-backs at every size in one pass, as results for stats.\n"
    "Without FRAMES it reports the sizes at which the curve changes.\n\n"
    "  --sample RATE  estimate from this share of the pages, such as 0.01, to save memory\n"
    "  --histogram    print the reuse distances as TSV instead\n\n"
    "example: trace2pages compile.trace.gz | mrc | stats --tsv --fields frames,faults\n";

/* A lone operand is FRAMES if it starts like a number and is not named like a stream. */
static bool is_frames(const struct args *args)
{
	const char *first = args->operand_count ? args->operands[0] : "-";

	return args->operand_count > 1 ||
	       (strcmp(first, "-") != 0 && strchr("-0123456789", *first) &&
	        !strstr(first, ".pgs") && !strchr(first, '/'));
}

static void measure(struct reuse *reuse, struct reader *reader)
{
	while (reader_next(reader)) {
		reuse_add(reuse, reader->block);
		progress_show(program_name, reuse->now);
	}
	reader_close(reader);
	reuse_finish(reuse);
	if (reuse->distinct == 0 && reuse->now > 0)
		die("no page fell in the sample; give a higher --sample");
}

static void write_curve(struct reuse *reuse, struct reader *reader, const char *frames)
{
	struct numbers sizes = {0};
	struct writer writer;

	writer_open(&writer);
	reader_start(reader, STREAM_REFERENCES);
	if (frames)
		sizes = parse_sizes(frames, reader->header.page_size);
	measure(reuse, reader);
	if (!frames)
		sizes = curve_steps(reuse);
	writer_header(&writer, &(struct stream_header){STREAM_RESULTS, reader->header.processes,
	                                               reader->header.page_size});
	curve_write(reuse, &sizes, &writer);
	writer.summary = reader->summary;
	writer_close(&writer);
	free(sizes.values);
}

int main(int argc, char **argv)
{
	struct args args = args_start(argc, argv, "mrc", help);
	const char *frames = NULL;
	struct reuse reuse = {0};
	bool histogram = false;
	struct reader reader;

	while (args_next(&args)) {
		if (args_option(&args, "--sample"))
			reuse.rate = parse_real(args.name, args.value, 1e-6, 1);
		else if (args_flag(&args, "--histogram"))
			histogram = true;
		else
			args_operand(&args);
	}
	if (!histogram && is_frames(&args)) {
		frames = args_shift(&args, "FRAMES");
		free(parse_sizes(frames, 0).values);
	}
	if (!histogram)
		writer_refuse_terminal("trace2pages FILE | mrc | stats --tsv");
	reader_open(&reader, args_file(&args));
	if (histogram) {
		reader_start(&reader, STREAM_REFERENCES);
		measure(&reuse, &reader);
		curve_print_histogram(&reuse);
	} else {
		write_curve(&reuse, &reader, frames);
	}
	reuse_free(&reuse);
	return output_close();
}
