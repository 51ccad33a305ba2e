/* libCacheSim's oracleGeneral: u32 time, u64 id, u32 size, i64 next use. The id is the page. */
#include "base/endian.h"
#include "trace/format.h"

enum { ID_AT = 4 };

static int decode(const uint8_t *bytes, struct record records[BINARY_RECORDS_MAX])
{
	records[0] =
	    (struct record){.access = ACCESS_READ, .is_page = true, .start = load64(bytes + ID_AT)};
	return 1;
}

const struct format format_oracle_general = {
    .name = "oracle-general",
    .decode = decode,
    .record_size = 24,
};
