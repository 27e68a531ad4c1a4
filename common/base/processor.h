/* Short vectors, for loops that the compiler would not vectorise itself. */
#ifndef WALRAS_PROCESSOR_H
#define WALRAS_PROCESSOR_H

#include <stdint.h>

/* Compiles a function for wider vectors too; the loader picks. The bits are the same on all.
 * Keep it static in the library, which would show its name. Clang's clones cannot be called from
 * other files. */
#if defined(__x86_64__) && !defined(__clang__)
#define FOR_EACH_PROCESSOR __attribute__((target_clones("avx2", "default")))
/* Likewise, with fused multiply-adds where there are any. So the bits depend on the processor, as
 * those of BLAS do. */
#define FOR_FUSED_PROCESSORS \
    __attribute__((target_clones("fma", "default"), optimize("fp-contract=fast")))
#else
#define FOR_EACH_PROCESSOR
#define FOR_FUSED_PROCESSORS
#endif

/* For the parts of such a function, and for loops whose length is then a small constant. */
#define INLINE static inline __attribute__((always_inline))
#define UNROLLED(index, count) _Pragma("GCC unroll 4") for (int index = 0; index < (count); index++)

enum { QUAD = 4 };
typedef double quad __attribute__((vector_size(QUAD * 8), aligned(8), may_alias));
typedef uint64_t quad_bits __attribute__((vector_size(QUAD * 8), aligned(8), may_alias));

#define QUAD_AT(pointer) (*(quad *)(pointer))

static inline double quad_total(const quad *lanes)
{
    return ((*lanes)[0] + (*lanes)[1]) + ((*lanes)[2] + (*lanes)[3]);
}

#endif
