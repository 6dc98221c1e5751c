/* The two products of a step of p-adic lifting, on integers that doubles hold exactly. */

typedef float vec_half_float __attribute__((vector_size(VECTOR_BYTES / 2)));
enum { THIN_ROWS = 4 };

typedef struct {
    const float *matrix;
    const double *vector;
    double *result;
    size_t columns;
} thin_product;

INLINE vec_double widened(const float *source)
{
#if VECTOR_BYTES == 64
    return _mm512_cvtps_pd(_mm256_loadu_ps(source));
#elif VECTOR_BYTES == 32
    return _mm256_cvtps_pd(_mm_loadu_ps(source));
#else
    vec_half_float narrow;
    memcpy(&narrow, source, sizeof narrow);
    return __builtin_convertvector(narrow, vec_double);
#endif
}

static void thin_product_task(const void *job, size_t index, void *scratch)
{
    const thin_product *j = job;
    const size_t n = j->columns;
    const float *rows = j->matrix + index * THIN_ROWS * n;
    vec_double sums[THIN_ROWS] = {{0}};
    for (size_t c = 0; c < n; c += DOUBLES) {
        vec_double x = (vec_double)load_bytes(j->vector + c, VECTOR_BYTES);
        for (int i = 0; i < THIN_ROWS; i++)
            sums[i] += widened(rows + i * n + c) * x;
    }
    for (int i = 0; i < THIN_ROWS; i++) {
        double total = 0;
        for (int lane = 0; lane < DOUBLES; lane++)
            total += sums[i][lane];
        j->result[index * THIN_ROWS + i] = total;
    }
}

/* A product with one vector waits for memory, so the matrix is held in single precision. Both sizes are multiples of 8. */
int ISA(thin_product)(const float *matrix, const double *vector, double *result, size_t rows, size_t columns)
{
    return ra_for(thin_product_task, &(thin_product){matrix, vector, result, columns}, rows / THIN_ROWS, 0.6 * columns, 0);
}

/* rows[targets[i]] += factors[i] * rows[sources[i]] modulo p, in order. */
int ISA(add_multiples)(double *rows, size_t width, const int64_t *targets, const int64_t *sources, const double *factors,
                       size_t count, double p)
{
    const double reciprocal = 1 / p;
    for (size_t i = 0; i < count; i++) {
        double *target = rows + targets[i] * width, *source = rows + sources[i] * width;
        for (size_t c = 0; c < width; c++)
            target[c] = centre(target[c] + factors[i] * source[c], p, reciprocal);
    }
    return RA_DONE;
}
