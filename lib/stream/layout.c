#include "stream/layout.h"

#include <xxhash.h>

#include "base/endian.h"

uint64_t payload_hash(const uint8_t *payload, size_t size)
{
	return XXH3_64bits(payload, size);
}

uint64_t block_checksum(uint64_t hash, uint64_t position, uint32_t type)
{
	uint8_t bytes[20];

	store64(bytes, hash);
	store64(bytes + 8, position);
	store32(bytes + 16, type);
	return XXH3_64bits(bytes, sizeof bytes);
}

uint64_t trace_hash_add(uint64_t trace_hash, uint64_t hash)
{
	uint8_t bytes[16];

	store64(bytes, trace_hash);
	store64(bytes + 8, hash);
	return XXH3_64bits(bytes, sizeof bytes);
}
