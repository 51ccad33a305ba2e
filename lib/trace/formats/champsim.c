/* ChampSim's input_instr: an instruction with up to two stores and four loads, in 64 bytes. */
#include "base/endian.h"
#include "base/util.h"
#include "trace/format.h"

enum { IS_BRANCH_AT = 8, BRANCH_TAKEN_AT = 9 };

static int decode(const uint8_t *bytes, struct record records[BINARY_RECORDS_MAX])
{
	static const struct {
		size_t at;
		enum access access;
	} slots[] = {{0, ACCESS_FETCH}, {32, ACCESS_READ},  {40, ACCESS_READ}, {48, ACCESS_READ},
	             {56, ACCESS_READ}, {16, ACCESS_WRITE}, {24, ACCESS_WRITE}};
	int count = 0;

	if (bytes[IS_BRANCH_AT] > 1 || bytes[BRANCH_TAKEN_AT] > 1)
		return -1;
	for (size_t i = 0; i < LENGTH(slots); i++)
		if (load64(bytes + slots[i].at) != 0)
			records[count++] = (struct record){.access = slots[i].access,
			                                   .start = load64(bytes + slots[i].at)};
	return count;
}

const struct format format_champsim = {
    .name = "champsim",
    .decode = decode,
    .record_size = 64,
};
