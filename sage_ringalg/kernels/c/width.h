/* Everything that exists once for each lane width. The includer sets BITS. */
#define W(name) JOIN(name, BITS)
#define LANES (VECTOR_BYTES * 8 / BITS)
#define word W(word_)
#define vec W(vec_)
#define wide W(wide_)

#ifdef WIDE_KERNELS /* the second time, for those that need the 32-bit arithmetic of ntt.h */
#include "filter.h"
#else
#include "modular.h"
#include "layout.h"
#include "pointwise.h"
#include "tensor.h"
#include "rotations.h"
#include "negacyclic.h"
#include "weights.h"
#include "spectra.h"
#endif

#undef wide
#undef vec
#undef word
#undef LANES
#undef W
#undef BITS
