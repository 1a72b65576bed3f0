// What code needs that is compiled for both the CPU and a CUDA device. Such code uses no maths function but the square
// root, so that every back end rounds alike.
#pragma once

#include "base/assert.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>

#ifdef __CUDACC__
#define ON_DEVICE __host__ __device__ inline
#else
#define ON_DEVICE inline
#endif

namespace roadloom::traffic {

using Index = std::uint32_t;
inline constexpr Index none = ~Index{0};

// These take values: device code cannot bind a reference to a host's constant, and loops over them vectorise.
template <typename T>
ON_DEVICE T lesser(T a, T b) {
    return b < a ? b : a;
}

template <typename T>
ON_DEVICE T greater(T a, T b) {
    return a < b ? b : a;
}

template <typename T>
ON_DEVICE T bounded(T value, T low, T high) {
    return lesser(greater(value, low), high);
}

template <typename T>
ON_DEVICE T squared(T value) {
    return value * value;
}

/// A list of fixed capacity. What does not fit is dropped.
template <typename T, std::size_t Capacity>
struct FixedList {
    std::uint32_t count = 0;
    std::array<T, Capacity> items{};

    ON_DEVICE const T* begin() const { return items.data(); }
    ON_DEVICE const T* end() const { return items.data() + count; }
    ON_DEVICE void add(T item) {
        if (count < Capacity)
            items[count++] = item;
    }
    ON_DEVICE bool holds(T wanted) const {
        bool found = false;
        for (const T item : *this)
            found = found || item == wanted;
        return found;
    }

    friend bool operator==(const FixedList&, const FixedList&) = default;
};

#ifndef __CUDACC__
inline void fetch_ahead(const void* address) {
    __builtin_prefetch(address);
    asm volatile(""); // g++ drops calls of a function that does nothing but prefetch
}
#endif

} // namespace roadloom::traffic
