/* Decodes memory traces into a stream of page references. */
#include "base/args.h"
#include "base/number.h"
#include "base/output.h"
#include "trace/trace.h"

static const char help[] =
    "usage: trace2pages [OPTION...] [FILE...]\n"
    "Decodes memory traces into one stream of page references.\n"
    "Compression and text formats are recognised by content.\n\n"
    "  -f, --format NAME    rw, pages, lackey, din, xdin, pin, csv, msr, spc, pgs;\n"
    "                       arc, champsim and oracle-general always need it\n"
    "  -p, --page-size N    bytes in a page, such as 256 or 2M (4096)\n"
    "  --skip N, --limit N  drop the first N references; stop after N\n"
    "  --hex, --decimal     the base of the addresses, where the file does not show it\n"
    "  --pid-column N       the column, from 1, that holds the process\n"
    "  --columns LIST       a table's columns, such as -,addr,op or addr=2,op=3\n"
    "  --processes N        the number of processes, for the stream's header\n"
    "  --start-only         reference only the first page of a request\n"
    "  --data-only          drop instruction fetches\n"
    "  --lenient            skip lines that are not records, and report how many\n"
    "  --detect             show what was recognised and how the first records read\n\n"
    "example: trace2pages compile.trace.gz | sim-lru 64 | stats\n";

static struct packer *begin(void *context, const struct stream_header *header)
{
	(void)context;
	return packer_open(header->page_size, header->processes);
}

static void set_base(struct trace_options *options, enum base base)
{
	if (options->base != BASE_UNKNOWN && options->base != base)
		die_usage("--hex and --decimal contradict each other; give one");
	options->base = base;
}

static bool take_option(struct args *args, struct trace_options *options)
{
	if (args_option(args, "-f|--format")) {
		options->format = format_named(args->value);
	} else if (args_option(args, "-p|--page-size")) {
		options->page_size = parse_bytes(args->name, args->value);
	} else if (args_option(args, "--skip")) {
		options->skip = args_count(args, 0, UINT64_MAX);
	} else if (args_option(args, "--limit")) {
		options->limit = args_count(args, 0, UINT64_MAX);
		options->has_limit = true;
	} else if (args_flag(args, "--hex|--decimal")) {
		set_base(options, args_flag(args, "--hex") ? BASE_HEX : BASE_DECIMAL);
	} else if (args_option(args, "--pid-column")) {
		options->pid_column = (unsigned)args_count(args, 1, 1000);
	} else if (args_option(args, "--columns")) {
		options->columns = args->value;
	} else if (args_option(args, "--processes")) {
		options->processes = (uint32_t)args_count(args, 1, PROCESSES_MAX);
	} else if (args_flag(args, "--start-only")) {
		options->start_only = true;
	} else if (args_flag(args, "--data-only")) {
		options->data_only = true;
	} else if (args_flag(args, "--lenient")) {
		options->lenient = true;
	} else if (args_flag(args, "--detect")) {
		options->detect = true;
	} else {
		return false;
	}
	return true;
}

int main(int argc, char **argv)
{
	struct args args = args_start(argc, argv, "trace2pages", help);
	struct trace_options options = {0};

	while (args_next(&args))
		if (!take_option(&args, &options))
			args_operand(&args);
	if (options.columns) {
		if (options.format && options.format != format_named("csv"))
			die_usage("--columns does not apply to the %s format",
			          options.format->name);
		options.format = format_named("csv");
	}
	if (!options.detect)
		writer_refuse_terminal("trace2pages FILE | sim-lru 64 | stats");
	args_default_to_stdin(&args);
	trace_read(&options, args.operands, args.operand_count, begin, NULL);
	return output_close();
}
