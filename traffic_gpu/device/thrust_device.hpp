// Thrust's device system as a device: CUDA under nvcc, else one of Thrust's host systems. See CpuDevice for the
// contract.
#pragma once

#include "traffic_gpu/device/portable.hpp"

#include <thrust/copy.h>
#include <thrust/device_vector.h>
#include <thrust/execution_policy.h>
#include <thrust/for_each.h>
#include <thrust/iterator/counting_iterator.h>
#include <thrust/sort.h>
#include <thrust/transform_reduce.h>

#include <span>

namespace roadloom::traffic {

// One program may hold a build for CUDA and one for the host, which must not share a name.
#ifdef __CUDACC__
inline namespace on_cuda {
#else
inline namespace on_host {
namespace thrust = THRUST_NS_QUALIFIER;
#endif

struct Plus {
    ON_DEVICE std::uint64_t operator()(std::uint64_t a, std::uint64_t b) const { return a + b; }
};

class ThrustDevice {
public:
    template <typename T>
    class Buffer {
    public:
        T* data() { return thrust::raw_pointer_cast(items_.data()); }
        std::size_t bytes() const { return items_.capacity() * sizeof(T); }
        void grow(std::size_t count, const T& fill = {}) {
            if (count > items_.capacity())
                items_.reserve(count + count / 16);
            if (count > items_.size())
                items_.resize(count, fill);
        }
        void write(std::size_t first, std::span<const T> from) {
            thrust::copy_n(from.data(), from.size(), items_.data() + first);
        }
        void read(std::span<T> into) const { thrust::copy_n(items_.data(), into.size(), into.data()); }

    private:
        thrust::device_vector<T> items_;
    };

    template <typename Work>
    static void for_each(Index count, const Work& work) {
        thrust::for_each_n(thrust::device, Counter(0), count, work);
    }

    template <typename Work>
    static void for_each_alike(Index count, const Work& work) {
        for_each(count, work);
    }

    template <typename Wanted>
    static Index compact(Index count, const Wanted& is_wanted, Buffer<Index>& into) {
        into.grow(count);
        return static_cast<Index>(thrust::copy_if(thrust::device, Counter(0), Counter(count), into.data(), is_wanted) -
                                  into.data());
    }

    static void sort(Buffer<std::uint64_t>& keys, Index count) {
        thrust::sort(thrust::device, keys.data(), keys.data() + count);
    }

    template <typename Term>
    static std::uint64_t sum(Index count, const Term& term) {
        return thrust::transform_reduce(thrust::device, Counter(0), Counter(count), term, std::uint64_t{0}, Plus());
    }

private:
    using Counter = thrust::counting_iterator<Index>;
};

} // namespace on_cuda, or on_host

} // namespace roadloom::traffic
