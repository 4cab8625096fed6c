#pragma once

// Marks a function whose loops are also compiled for AVX2 and AVX-512, to be chosen when the program starts. The build
// fuses no multiplication with an addition, so all versions give the same bits.
#if defined(__x86_64__) && defined(__linux__) && defined(__GNUC__) && !defined(__clang__) &&                           \
    !defined(__SANITIZE_THREAD__)
#define SHADOWPAIR_WIDE_LOOPS __attribute__((flatten, target_clones("avx512f", "avx2", "default")))
#else
#define SHADOWPAIR_WIDE_LOOPS
#endif

// Marks a short loop to be vectorised as it stands. GCC would otherwise unroll it first, and lose the pattern.
#if defined(__GNUC__) && !defined(__clang__)
#define SHADOWPAIR_VECTOR_LOOP _Pragma("omp simd")
#else
#define SHADOWPAIR_VECTOR_LOOP
#endif
