// Loops that are compiled once for each set of vector instructions, and picked at run time.
#pragma once

#include "traffic_gpu/device/portable.hpp"

namespace roadloom::traffic {

/// `basic` is what every processor of the build's architecture has.
enum class VectorWidth { basic, avx2, avx512 };

#if defined(__x86_64__) && !defined(__CUDACC__)
#define WITH_AVX2 [[gnu::target("avx2"), gnu::flatten]]
#define WITH_AVX512 [[gnu::target("avx512f,avx512vl,avx512bw,avx512dq"), gnu::flatten]]

inline VectorWidth widest_vectors() {
    const bool has_avx512 = __builtin_cpu_supports("avx512vl") != 0 && __builtin_cpu_supports("avx512bw") != 0 &&
                            __builtin_cpu_supports("avx512dq") != 0;
    if (has_avx512)
        return VectorWidth::avx512;
    return __builtin_cpu_supports("avx2") != 0 ? VectorWidth::avx2 : VectorWidth::basic;
}
#else
#define WITH_AVX2
#define WITH_AVX512

inline VectorWidth widest_vectors() {
    return VectorWidth::basic;
}
#endif

template <typename Loop>
WITH_AVX2 auto with_avx2(const Loop& loop) {
    return loop();
}

template <typename Loop>
WITH_AVX512 auto with_avx512(const Loop& loop) {
    return loop();
}

template <typename Loop>
[[gnu::flatten]] auto with_basic_vectors(const Loop& loop) {
    return loop();
}

template <typename Loop>
auto with_vectors(VectorWidth width, const Loop& loop) {
    if (width == VectorWidth::basic)
        return with_basic_vectors(loop);
    return width == VectorWidth::avx2 ? with_avx2(loop) : with_avx512(loop);
}

template <typename Work>
void run_as_vectors(VectorWidth width, std::size_t first, std::size_t last, const Work& shared) {
    with_vectors(width, [&shared, first, last] {
        const Work work = shared; // a copy that no store in the loop can alias
#ifdef __clang__
#pragma clang loop vectorize(assume_safety)
#else
#pragma GCC ivdep
#endif
        for (std::size_t i = first; i < last; ++i)
            work(i);
    });
}

template <typename Sum, typename Term>
Sum sum_as_vectors(VectorWidth width, std::size_t first, std::size_t last, const Term& term) {
    return with_vectors(width, [&term, first, last] {
        Sum total = 0;
        for (std::size_t i = first; i < last; ++i)
            total += term(i);
        return total;
    });
}

} // namespace roadloom::traffic
