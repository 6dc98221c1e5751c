/* Products of polynomials over GF(2) modulo x^n - 1: Karatsuba's recursion on packed words. */

INLINE wide_64 carryless_product(uint64_t a, uint64_t b)
{
    wide_64 product = 0;
#ifdef X86
    __m128i v = _mm_clmulepi64_si128(_mm_cvtsi64_si128((long long)a), _mm_cvtsi64_si128((long long)b), 0);
    memcpy(&product, &v, 16);
#else
    wide_64 multiples[16] = {0, a};
    for (int i = 2; i < 16; i++)
        multiples[i] = multiples[i / 2] << 1 ^ multiples[i & 1];
    for (int i = 60; i >= 0; i -= 4)
        product = product << 4 ^ multiples[b >> i & 15];
#endif
    return product;
}

/* 2n words of product from n words each. Needs 4n + 256 words of scratch. */
static void karatsuba(const uint64_t *a, const uint64_t *b, uint64_t *product, size_t n, uint64_t *scratch)
{
    if (n <= 12) {
        uint64_t carry = 0;
        for (size_t k = 0; k < 2 * n; k++) {
            wide_64 sum = carry;
            for (size_t i = k < n ? 0 : k - n + 1; i <= MIN(k, n - 1); i++)
                sum ^= carryless_product(a[i], b[k - i]);
            product[k] = (uint64_t)sum;
            carry = (uint64_t)(sum >> 64);
        }
        return;
    }
    size_t low = (n + 1) / 2, high = n - low;
    uint64_t *x = scratch, *y = x + low, *middle = y + low;
    for (size_t i = 0; i < low; i++) {
        x[i] = a[i] ^ (i < high ? a[low + i] : 0);
        y[i] = b[i] ^ (i < high ? b[low + i] : 0);
    }
    karatsuba(x, y, middle, low, middle + 2 * low);
    karatsuba(a, b, product, low, middle + 2 * low);
    karatsuba(a + low, b + low, product + 2 * low, high, middle + 2 * low);
    for (size_t i = 0; i < 2 * low; i++)
        middle[i] ^= product[i] ^ (i < 2 * high ? product[2 * low + i] : 0);
    for (size_t i = 0; i < 2 * low; i++)
        product[low + i] ^= middle[i];
}

typedef struct {
    uint8_t *a;
    const uint8_t *b;
    size_t n;
} binary_products;

static void binary_product_task(const void *job, size_t index, void *scratch)
{
    const binary_products *j = job;
    size_t n = j->n, words = CEIL_DIV(n, 64), shift = n % 64;
    uint64_t *a = scratch, *b = a + words, *product = b + words;
    pack_run(j->a + index * n, (uint8_t *)a, n);
    pack_run(j->b + index * n, (uint8_t *)b, n);
    karatsuba(a, b, product, words, product + 2 * words);
    const uint64_t *upper = product + n / 64;
    for (size_t i = 0; i < words; i++)
        a[i] = product[i] ^ upper[i] >> shift ^ (shift ? upper[i + 1] << (64 - shift) : 0);
    unpack_run((uint8_t *)a, j->a + index * n, n);
}

int ISA(binary_cyclic_products)(uint8_t *a, const uint8_t *b, size_t rows, size_t n)
{
    size_t words = CEIL_DIV(n, 64), leaf = words;
    double leaves = 1;
    for (; leaf > 12; leaf = (leaf + 1) / 2)
        leaves *= 3;
    return ra_for(binary_product_task, &(binary_products){a, b, n}, rows, 50 + leaves * leaf * leaf * (VECTOR_BYTES == 16 ? 30 : 2),
                  (8 * words + 256) * sizeof(uint64_t));
}
