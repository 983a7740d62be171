/* The bit-parallel LCS length as a scalar add-with-carry loop: for each symbol of y, v = (v + (v & m)) | (v & ~m).
 * Its arguments and output are those of kernel/main.go.
 *
 * Like the engine, it takes x in blocks whose masks stay in the cache. -DUNROLL=4 puts four additions side by side,
 * so that the compiler can leave the carry in its flag between them. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#ifndef UNROLL
#define UNROLL 1
#endif

enum { BLOCK_WORDS = 64, BLOCK = 64 * BLOCK_WORDS, MOST = 1 << 20 };
typedef unsigned long long word;

#ifdef __x86_64__
#include <immintrin.h>
#define add _addcarry_u64
#else
static inline unsigned char add(unsigned char carry, word a, word b, word *sum) {
	unsigned __int128 wide = (unsigned __int128)a + b + carry;
	*sum = wide;
	return wide >> 64;
}
#endif

static unsigned char x[MOST], y[MOST], carries[MOST];
static word masks[256][BLOCK_WORDS];

/* sweep returns how many symbols of one block are in the LCS. */
static long sweep(const unsigned char *block, long size, long rows) {
	long words = (size + 64 * UNROLL - 1) / (64 * UNROLL) * UNROLL, length = 0;
	word v[BLOCK_WORDS];
	memset(v, 0xff, sizeof v);
	for (long i = 0; i < size; i++)
		masks[block[i]][i / 64] |= 1ULL << i % 64;
	for (long j = 0; j < rows; j++) {
		const word *m = masks[y[j]];
		unsigned char carry = carries[j];
		for (long w = 0; w < words; w += UNROLL) {
			word matched[UNROLL], sum[UNROLL];
			for (int k = 0; k < UNROLL; k++)
				matched[k] = v[w + k] & m[w + k];
			for (int k = 0; k < UNROLL; k++)
				carry = add(carry, v[w + k], matched[k], &sum[k]);
			for (int k = 0; k < UNROLL; k++)
				v[w + k] = sum[k] | (v[w + k] ^ matched[k]);
		}
		carries[j] = carry;
	}
	for (long i = 0; i < size; i++)
		masks[block[i]][i / 64] = 0;
	for (long w = 0; w < words; w++)
		length += __builtin_popcountll(~v[w]);
	return length;
}

static long load(const char *path, unsigned char *symbols) {
	FILE *file = fopen(path, "rb");
	long size = file ? (long)fread(symbols, 1, MOST, file) : MOST;
	if (size == MOST) {
		fprintf(stderr, "%s is unreadable or too long\n", path);
		exit(2);
	}
	fclose(file);
	return size;
}

static int64_t now(void) {
	struct timespec t;
	clock_gettime(CLOCK_MONOTONIC, &t);
	return t.tv_sec * INT64_C(1000000000) + t.tv_nsec;
}

int main(int argc, char **argv) {
	long repeats = argc == 4 ? atol(argv[3]) : 0;
	if (repeats < 1) {
		fputs("usage: scalar X Y REPEATS\n", stderr);
		return 2;
	}
	long n = load(argv[1], x), rows = load(argv[2], y), length = 0;
	int64_t began = now();
	for (long r = 0; r < repeats; r++) {
		memset(carries, 0, rows);
		length = 0;
		for (long from = 0; from < n; from += BLOCK)
			length += sweep(x + from, n - from < BLOCK ? n - from : BLOCK, rows);
	}
	printf("%ld %lld\n", length, (long long)((now() - began) / repeats));
	return 0;
}
