/* The loop that every scanner shares. Each supplies two primitives, which are inlined into it. */
#ifndef TEXT_SCAN_LOOP_H
#define TEXT_SCAN_LOOP_H

#include "base/endian.h"
#include "base/util.h"
#include "text/scan.h"

#define INLINE static inline __attribute__((always_inline))

/* Stores the offset after each newline in the text, and returns their number. */
typedef size_t line_finder(const uint8_t *text, size_t size, uint16_t *ends);

/* Decodes the 1 to 16 hex digits before `end`. False if any is not one. */
typedef bool hex_decoder(const uint8_t *end, size_t digits, uint64_t *value);

INLINE size_t scan_shaped(const struct shape *shape, const uint8_t *text, const uint16_t *ends,
                          size_t count, struct scanned *restrict out, hex_decoder *decode)
{
	const size_t tail_length = shape->tail_length, fixed = shape->head_length + tail_length;
	const uint16_t *letter_lines = shape->letter_leads ? ends - 1 : ends;
	const uint8_t *letters = text + shape->letter_at - (shape->letter_leads ? 0 : 8);
	size_t i;

	for (i = 0; i < count; i++) {
		const uint8_t *start = text + (ends - 1)[i], *end = text + ends[i];
		size_t digits = (size_t)(end - start) - fixed;
		uint8_t access = shape->accesses[letters[letter_lines[i]]];
		uint64_t wrong = ((load64(start) ^ shape->head) & shape->head_mask) |
		                 ((load64(end - 8) ^ shape->tail) & shape->tail_mask) |
		                 (access & ACCESS_UNKNOWN) | (digits - 1) / 16;

		if (wrong || !decode(end - tail_length, digits, &out->address[i]))
			break;
		out->access[i] = access;
	}
	return i;
}

INLINE size_t scan_lackey(const struct shape *shape, const uint8_t *text, const uint16_t *ends,
                          size_t count, struct scanned *restrict out, hex_decoder *decode)
{
	const size_t ending = shape->tail_length;
	size_t i;

	for (i = 0; i < count; i++) {
		const uint8_t *start = text + (ends - 1)[i], *end = text + ends[i] - ending;
		size_t wide = end[-2] != ','; /* a size of two digits */
		const uint8_t *comma = end - 2 - wide;
		unsigned units = end[-1] - (unsigned)'0',
		         tens = (end[-2] - (unsigned)'0') * (unsigned)wide;
		size_t digits = (size_t)(comma - start) - 3;
		uint8_t access = shape->accesses[start[0] ^ start[1] ^ ' '];
		bool right = ((start[0] == ' ') | (start[1] == ' ')) & (start[2] == ' ') &
		             (*comma == ',') & (units < 10) & (tens < 10) &
		             (ending == 1 || *end == '\r') & (access != ACCESS_UNKNOWN) &
		             (digits - 1 < 16);

		if (!right || !decode(comma, digits, &out->address[i]))
			break;
		out->access[i] = access;
		out->size[i] = (uint8_t)(10 * tens + units);
	}
	return i;
}

INLINE void scan_with(const struct shape *shape, const uint8_t *text, size_t size,
                      struct scanned *out, line_finder *find, hex_decoder *decode)
{
	uint16_t starts[1 + SCAN_LINES_MAX];
	size_t count = find(text, MIN(size, SCAN_BYTES), starts + 1);

	starts[0] = 0;
	out->lines = shape->is_lackey ? scan_lackey(shape, text, starts + 1, count, out, decode)
	                              : scan_shaped(shape, text, starts + 1, count, out, decode);
	out->bytes = starts[out->lines];
}

#endif
