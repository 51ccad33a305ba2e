/* Byte order. Every stored number is little-endian and may be unaligned. */
#ifndef BASE_ENDIAN_H
#define BASE_ENDIAN_H

#include <stdint.h>
#include <string.h>

#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
enum { HOST_IS_LITTLE_ENDIAN = 0 };
#else
enum { HOST_IS_LITTLE_ENDIAN = 1 };
#endif

/* Copies count numbers of size bytes between host order and stored order. */
static inline void copy_le(void *to, const void *from, size_t count, size_t size)
{
	if (HOST_IS_LITTLE_ENDIAN) {
		memcpy(to, from, count * size);
		return;
	}
	for (size_t at = 0; at < count * size; at += size)
		for (size_t i = 0; i < size; i++)
			((uint8_t *)to)[at + i] = ((const uint8_t *)from)[at + size - 1 - i];
}

#define DEFINE_ACCESSORS(bits)                                         \
	static inline uint##bits##_t load##bits(const void *from)      \
	{                                                              \
		uint##bits##_t value;                                  \
		copy_le(&value, from, 1, sizeof value);                \
		return value;                                          \
	}                                                              \
	static inline void store##bits(void *to, uint##bits##_t value) \
	{                                                              \
		copy_le(to, &value, 1, sizeof value);                  \
	}

DEFINE_ACCESSORS(16) /* load16, store16 */
DEFINE_ACCESSORS(32) /* load32, store32 */
DEFINE_ACCESSORS(64) /* load64, store64 */

#endif
