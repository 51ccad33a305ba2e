/* Writes a stream as oracleGeneral records of size 1, the input that libCacheSim reads fastest. */
#include "base/endian.h"
#include "base/output.h"
#include "stream/reader.h"

int main(void)
{
	struct reader reader;

	reader_open(&reader, "-");
	reader_start(&reader, STREAM_REFERENCES);
	while (reader_next(&reader)) {
		for (uint32_t i = 0; i < reader.block->count; i++) {
			uint8_t record[24] = {0};

			store64(record + 4, reader.block->page[code_entry(reader.block->code[i])]);
			store32(record + 12, 1);
			store64(record + 16, UINT64_MAX);
			print_bytes(record, sizeof record);
		}
	}
	reader_close(&reader);
	return output_close();
}
