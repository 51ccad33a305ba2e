#include "text/scan_loop.h"

#if defined(__x86_64__) && !defined(NO_VECTOR)
#include <immintrin.h>

#define AVX2 __attribute__((target("avx2,bmi,bmi2,popcnt")))

AVX2 INLINE uint64_t newlines_in_32(const uint8_t *text)
{
	__m256i bytes = _mm256_loadu_si256((const __m256i *)text);

	return (uint32_t)_mm256_movemask_epi8(_mm256_cmpeq_epi8(bytes, _mm256_set1_epi8('\n')));
}

AVX2 INLINE size_t find_lines(const uint8_t *text, size_t size, uint16_t *ends)
{
	size_t count = 0;

	for (size_t at = 0; at < size; at += 64) {
		uint64_t found = newlines_in_32(text + at) | newlines_in_32(text + at + 32) << 32;
		uint16_t *next = ends + count;

		found = _bzhi_u64(found, (unsigned)MIN(size - at, 64));
		count += (size_t)_mm_popcnt_u64(found);
		/* Seven at a time, wanted or not, so that the usual block takes no unforeseen
		 * branch. */
		do {
#pragma GCC unroll 7
			for (int i = 0; i < 7; i++, found = _blsr_u64(found))
				*next++ = (uint16_t)(at + 1 + _tzcnt_u64(found));
		} while (found);
	}
	return count;
}

AVX2 INLINE bool decode_hex(const uint8_t *end, size_t digits, uint64_t *value)
{
	/* The 16 bytes from keep + n select the last n of 16. */
	static const int64_t keep[] = {0, 0, -1, -1};
	__m128i kept = _mm_loadu_si128((const __m128i *)((const char *)keep + digits));
	__m128i bytes = _mm_loadu_si128((const __m128i *)(end - 16));

	/* Either is 0 to 15 for its kind of digit, and above 15 for any other byte. */
	__m128i digit = _mm_sub_epi8(
	    _mm_subs_epu8(_mm_add_epi8(bytes, _mm_set1_epi8((char)(0xff - '9'))), _mm_set1_epi8(6)),
	    _mm_set1_epi8((char)0xf0));
	__m128i letter = _mm_adds_epu8(
	    _mm_sub_epi8(_mm_or_si128(bytes, _mm_set1_epi8(0x20)), _mm_set1_epi8('a')),
	    _mm_set1_epi8(10));
	__m128i nibbles = _mm_and_si128(_mm_min_epu8(digit, letter), kept);
	__m128i pairs = _mm_maddubs_epi16(nibbles, _mm_set1_epi16(0x0110));

	_mm_storel_epi64((__m128i *)value,
	                 _mm_shuffle_epi8(pairs, _mm_set_epi64x(-1, 0x00020406080a0c0e)));
	return _mm_testz_si128(nibbles, _mm_set1_epi8((char)0xf0));
}

AVX2 static void scan_avx2(const struct shape *shape, const uint8_t *text, size_t size,
                           struct scanned *out)
{
	scan_with(shape, text, size, out, find_lines, decode_hex);
}

scanner *vector_scanner(void)
{
	return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2") ? scan_avx2 : NULL;
}
#else
scanner *vector_scanner(void)
{
	return NULL;
}
#endif
