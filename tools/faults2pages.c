/* Turns a simulator's misses into the references of the next level. */
#include "base/args.h"
#include "base/output.h"
#include "stream/packer.h"
#include "stream/results_reader.h"

static const char help[] =
    "usage: faults2pages [--traffic] [FILE]\n"
    "Writes each fault of a run at a single size as a reference, for the next level.\n\n"
    "  --traffic  write every transfer instead: page reads as reads, write-backs as writes\n\n"
    "example: trace2pages compile.trace.gz | sim-lru 64 | faults2pages | sim-clock 4096 | stats\n";

struct level {
	const char *name;
	bool traffic;
	struct packer *output;
};

static void require_one_run(const struct results *results, const char *name)
{
	results_require_events(results, name);
	if (results->count > 1)
		die("%s: holds %zu runs; give the simulator one value for each option", name,
		    results->count);
}

static void pass_on(void *context, const struct results *results, size_t run,
                    const struct event *event)
{
	const struct level *level = context;

	if (run > 0)
		require_one_run(results, level->name);
	if (event->kind == EVENT_FAULT && !level->traffic)
		packer_add(level->output, event->process, event->page, event->flags & EVENT_WRITES);
	else if (level->traffic && (event->kind == EVENT_FAULT || event->kind == EVENT_PREPAGE ||
	                            event->kind == EVENT_WRITE_BACK))
		packer_add(level->output, event->process, event->page,
		           event->kind == EVENT_WRITE_BACK);
}

int main(int argc, char **argv)
{
	struct args args = args_start(argc, argv, "faults2pages", help);
	struct level level = {0};
	struct results results;
	struct reader reader;

	while (args_next(&args)) {
		if (args_flag(&args, "--traffic"))
			level.traffic = true;
		else
			args_operand(&args);
	}
	writer_refuse_terminal("sim-lru 64 FILE | faults2pages | sim-clock 4096 | stats");
	reader_open(&reader, args_file(&args));
	reader_start(&reader, STREAM_RESULTS);
	level.name = reader.source->name;
	level.output = packer_open(reader.header.page_size, reader.header.processes);
	results = results_read(&reader, pass_on, &level);
	require_one_run(&results, level.name);
	reader_close(&reader);
	results_free(&results);
	writer_inherit_notes(&level.output->writer, &reader.summary);
	packer_close(level.output);
	return output_close();
}
