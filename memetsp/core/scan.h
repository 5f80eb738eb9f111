/* The loops that read whole rows. Each has a plain form, and an AVX2 form that is chosen at run time. */
#ifndef MEMETSP_SCAN_H
#define MEMETSP_SCAN_H

#include <stdint.h>

/* out[j] = row[j] * 2^shift - price[j]. Unsigned, because the diagonal may hold anything. */
#define MEMETSP_SUBTRACT(name, type, attribute)                                                        \
    attribute static inline void name(const type *row, int shift, const int64_t *price, int64_t *out, \
                                      int n) {                                                        \
        for (int j = 0; j < n; j++)                                                                   \
            out[j] = (int64_t)(((uint64_t)(int64_t)row[j] << shift) - (uint64_t)price[j]);            \
    }

MEMETSP_SUBTRACT(subtract_narrow_plain, int32_t, )
MEMETSP_SUBTRACT(subtract_wide_plain, int64_t, )

/* Dijkstra's step on a dense row: lower each distance to base + values[j], and note `tail` where that helped.
   keys[j] is then the distance with the bits of closed[j] set. Returns the least key. */
#define MEMETSP_RELAX(name, attribute)                                                                     \
    attribute static inline int64_t name(const int64_t *values, int64_t base, int64_t tail,               \
                                         const int64_t *__restrict closed, int64_t *__restrict distance,  \
                                         int64_t *__restrict via, int64_t *__restrict keys, int n) {      \
        int64_t least = INT64_MAX;                                                                         \
        for (int j = 0; j < n; j++) {                                                                      \
            int64_t shorter = -(int64_t)(base + values[j] < distance[j]);                                  \
            distance[j] ^= (distance[j] ^ (base + values[j])) & shorter;                                   \
            via[j] ^= (via[j] ^ tail) & shorter;                                                           \
            keys[j] = distance[j] | closed[j];                                                             \
            least = keys[j] < least ? keys[j] : least;                                                     \
        }                                                                                                  \
        return least;                                                                                      \
    }

MEMETSP_RELAX(relax_row_plain, )

/* A limit below which at least `count` of the n values lie, and seldom half as many again. The values are dealt
   to some 2 * count groups, and the limit is just above the `count` least of the groups' minima. */
#define MEMETSP_MOST_GROUPS 128
#define MEMETSP_LIMIT(name, attribute)                                                        \
    attribute static inline int64_t name(const int64_t *values, int n, int count) {           \
        int64_t minima[MEMETSP_MOST_GROUPS], highest = INT64_MIN;                             \
        const int groups = (2 * count + 3) & ~3;                                              \
        if (groups > MEMETSP_MOST_GROUPS || groups > n) return INT64_MAX;                     \
        for (int g = 0; g < groups; g++) minima[g] = values[n - groups + g];                  \
        for (int start = n - 2 * groups; start >= 0; start -= groups)                         \
            for (int g = 0; g < groups; g++)                                                  \
                minima[g] = values[start + g] < minima[g] ? values[start + g] : minima[g];    \
        for (int g = 0; g < groups; g++) {                                                    \
            int64_t rank = 0;                                                                 \
            for (int other = 0; other < groups; other++) rank += minima[other] < minima[g];   \
            highest = (rank < count) & (minima[g] > highest) ? minima[g] : highest;           \
        }                                                                                     \
        return highest + 1;                                                                   \
    }

MEMETSP_LIMIT(limit_of_smallest_plain, )

/* The first j in [start, end) with values[j] < limit, or end. */
static inline int find_below_plain(const int64_t *values, int start, int end, int64_t limit) {
    while (start < end && values[start] >= limit) start++;
    return start;
}

#if defined(__GNUC__) && defined(__x86_64__) && !defined(_WIN32) && !defined(MEMETSP_NO_AVX2)
#include <immintrin.h>
#define MEMETSP_AVX2 __attribute__((target("avx2")))
#define MEMETSP_CHOOSE(name, arguments) \
    (__builtin_cpu_supports("avx2") ? name##_avx2 arguments : name##_plain arguments)

MEMETSP_SUBTRACT(subtract_narrow_avx2, int32_t, MEMETSP_AVX2)
MEMETSP_SUBTRACT(subtract_wide_avx2, int64_t, MEMETSP_AVX2)
MEMETSP_RELAX(relax_row_avx2, MEMETSP_AVX2)
MEMETSP_LIMIT(limit_of_smallest_avx2, MEMETSP_AVX2)

MEMETSP_AVX2 static inline int find_below_avx2(const int64_t *values, int start, int end, int64_t limit) {
    const __m256i limits = _mm256_set1_epi64x(limit);
    for (; start + 8 <= end; start += 8) {
        const __m256i *at = (const __m256i *)(values + start);
        int low = _mm256_movemask_pd(_mm256_castsi256_pd(_mm256_cmpgt_epi64(limits, _mm256_loadu_si256(at))));
        int high =
            _mm256_movemask_pd(_mm256_castsi256_pd(_mm256_cmpgt_epi64(limits, _mm256_loadu_si256(at + 1))));
        if (low | high) return start + __builtin_ctz(low | high << 4);
    }
    return find_below_plain(values, start, end, limit);
}
#else
#define MEMETSP_CHOOSE(name, arguments) (name##_plain arguments)
#endif

#define subtract_narrow(...) MEMETSP_CHOOSE(subtract_narrow, (__VA_ARGS__))
#define subtract_wide(...) MEMETSP_CHOOSE(subtract_wide, (__VA_ARGS__))
#define relax_row(...) MEMETSP_CHOOSE(relax_row, (__VA_ARGS__))
#define limit_of_smallest(...) MEMETSP_CHOOSE(limit_of_smallest, (__VA_ARGS__))
#define find_below(...) MEMETSP_CHOOSE(find_below, (__VA_ARGS__))

#endif
