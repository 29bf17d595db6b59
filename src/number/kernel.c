#include "number/kernel.h"

#define KERNEL(name) portable_##name
#define KERNEL_TARGET
#define KERNEL_WIDTH 2
#include "number/kernel_template.h"

#ifdef __x86_64__
#define KERNEL(name) avx2_##name
#define KERNEL_TARGET __attribute__((target("avx2")))
#define KERNEL_WIDTH 4
#include "number/kernel_template.h"

#define KERNEL(name) avx512_##name
#define KERNEL_TARGET __attribute__((target("avx512f")))
#define KERNEL_WIDTH 8
#include "number/kernel_template.h"
#endif

const kernel *kernel_get(size_t rank) {
    static const kernel portable = {"portable", portable_product, portable_subtract, portable_dot};
#ifdef __x86_64__
    static const kernel avx2 = {"AVX2", avx2_product, avx2_subtract, avx2_dot};
    static const kernel avx512 = {"AVX-512", avx512_product, avx512_subtract, avx512_dot};
    if (__builtin_cpu_supports("avx512f") && rank-- == 0)
        return &avx512;
    if (__builtin_cpu_supports("avx2") && rank-- == 0)
        return &avx2;
#endif
    return rank == 0 ? &portable : NULL;
}
