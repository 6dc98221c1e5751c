/* The entry points of the Viterbi algorithm, and the rounding of likelihood ratios for it. */
#define METRIC_BITS 16
#include "viterbi.h"
#define METRIC_BITS 32
#include "viterbi.h"

int ISA(viterbi)(const ra_viterbi *v) { return v->metric_width == 2 ? viterbi_16(v) : viterbi_32(v); }

/* The exponent field of a double is 0 for zero, and all ones for infinities and NaN. */
enum { EXPONENTS = 2048, EXPONENT_BIAS = 1023, FRACTION_BITS = 52, WIDEST_GAP = 8 };

typedef struct {
    const void *source;
    int32_t *target;
    uint8_t *has_nan;
    size_t n;
    int width, bits;
} rounding;

INLINE double ratio_at(const void *source, size_t i, int width)
{
    return width == 4 ? ((const float *)source)[i] : ((const double *)source)[i];
}

INLINE uint64_t bits_of(double x)
{
    uint64_t bits;
    memcpy(&bits, &x, sizeof bits);
    return bits;
}

/* Round a frame whose exponents run from `bottom` to `top`, after narrowing the wide gaps between them. */
INLINE void round_with_gaps(const void *source, int width, int32_t *target, size_t n, int bits, int bottom, int top)
{
    const uint64_t one = (uint64_t)1 << FRACTION_BITS, shift = FRACTION_BITS + 1 - bits;
    uint8_t present[EXPONENTS];
    uint32_t depth[EXPONENTS];
    memset(present + bottom, 0, top - bottom + 1);
    for (size_t i = 0; i < n; i++)
        present[bits_of(ratio_at(source, i, width)) / one % EXPONENTS] = 1;
    depth[0] = depth[top] = 0;
    for (int e = top - 1, above = top; e >= bottom; e--)
        if (present[e]) {
            depth[e] = depth[above] + (above == EXPONENTS - 1 ? WIDEST_GAP : MIN(above - e, WIDEST_GAP));
            above = e;
        }
    for (size_t i = 0; i < n; i++) {
        uint64_t x = bits_of(ratio_at(source, i, width)), e = x / one % EXPONENTS;
        uint64_t fraction = x % one + (e ? one : 0), drop = MIN(shift + depth[e], 63) - (e == 0);
        int32_t size = (int32_t)(((fraction >> (drop - 1)) + 1) / 2), sign = -(int32_t)(x >> 63);
        target[i] = (size ^ sign) - sign;
    }
}

INLINE void round_frame(const rounding *j, size_t frame, int width)
{
    const size_t n = j->n;
    const void *source = (const char *)j->source + frame * n * width;
    int32_t *target = j->target + frame * n;
    /* The upper half of a double, with one bit for the lower half, tells all that is needed about its size. */
    const uint32_t one = 1 << (FRACTION_BITS - 32), infinity = (EXPONENTS - 1) * one;
    uint32_t largest = 0, below_least = UINT32_MAX;
    for (size_t i = 0; i < n; i++) {
        uint64_t x = bits_of(ratio_at(source, i, width));
        uint32_t size = ((uint32_t)(x >> 32) & INT32_MAX) | ((uint32_t)x != 0);
        largest = size > largest ? size : largest;
        below_least = MIN(below_least, size - 1);
    }
    j->has_nan[frame] = largest > infinity;
    const int top = (int)(largest / one), bottom = (int)((below_least + 1) / one);
    if (top - bottom >= j->bits || top < 64 || largest >= infinity) {
        round_with_gaps(source, width, target, n, j->bits, bottom, top);
        return;
    }
    const double scale = __builtin_ldexp(1, j->bits - 1 - (top - EXPONENT_BIAS));
    for (size_t i = 0; i < n; i++)
        target[i] = (int32_t)(ratio_at(source, i, width) * scale + ROUNDER - ROUNDER);
}

static void rounding_task(const void *job, size_t frame, void *scratch)
{
    const rounding *j = job;
    if (j->width == 4)
        round_frame(j, frame, 4);
    else
        round_frame(j, frame, 8);
}

int ISA(round_ratios)(const void *source, int width, int32_t *target, uint8_t *has_nan, size_t frames, size_t n, int bits)
{
    return ra_for(rounding_task, &(rounding){source, target, has_nan, n, width, bits}, frames, 20.0 + n, 0);
}
