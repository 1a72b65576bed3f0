// Thrust's device system as a device: CUDA under nvcc, else one of Thrust's host systems. See CpuDevice for the
// contract.
#pragma once

#include "traffic_gpu/device/lines.hpp"
#include "traffic_gpu/device/portable.hpp"
#include "traffic_gpu/device/storage.hpp"

#include <thrust/binary_search.h>
#include <thrust/copy.h>
#include <thrust/device_vector.h>
#include <thrust/execution_policy.h>
#include <thrust/for_each.h>
#include <thrust/iterator/counting_iterator.h>
#include <thrust/sequence.h>
#include <thrust/sort.h>
#include <thrust/transform_reduce.h>

#include <functional>
#include <span>

namespace roadloom::traffic {

// One program may hold a build for CUDA and one for the host, which must not share a name.
#ifdef __CUDACC__
inline namespace on_cuda {
#else
inline namespace on_host {
namespace thrust = THRUST_NS_QUALIFIER;
#endif

template <typename KeyOf>
struct TakeKeys {
    KeyOf key_of;
    const Index* items;
    std::uint64_t* keys;

    ON_DEVICE void operator()(Index cell) const { keys[cell] = key_of(items[cell]); }
};

/// One stage of Batcher's bitonic network on every line. It is the form in which all comparisons point the same way,
/// so a line may have any length: a partner that is missing counts as the greatest.
struct BitonicStage {
    GridLines lines;
    Index flipped; ///< the bits in which the places of two partners differ
    std::uint64_t* keys;
    Index* items;

    ON_DEVICE void operator()(Index cell) const {
        const Index place = lines.place_of(cell);
        const Index partner = place ^ flipped;
        if (partner < place || partner >= lines.length)
            return;
        const Index other = cell + (partner - place) * lines.stride;
        if (other >= lines.cells || keys[cell] < keys[other])
            return;
        std::swap(keys[cell], keys[other]);
        std::swap(items[cell], items[other]);
    }
};

class ThrustDevice {
public:
    template <typename T>
    class Buffer : public Storage<thrust::device_vector<T>> {
    public:
        T* data() { return thrust::raw_pointer_cast(this->items_.data()); }
        void write(std::size_t first, std::span<const T> from) {
            thrust::copy_n(from.data(), from.size(), this->items_.data() + first);
        }
        void read(std::span<T> into) const { thrust::copy_n(this->items_.data(), into.size(), into.data()); }
    };

    static constexpr Index batch = 1;

    template <typename Work>
    static void for_each(Index count, const Work& work) {
        thrust::for_each_n(thrust::device, Counter(0), count, work);
    }

    template <typename Work>
    static void for_each_alike(Index count, const Work& work) {
        for_each(count, work);
    }

    template <typename Work>
    static void for_each_batch(Index count, Index /*items*/, const Work& work) {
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

    template <typename KeyOf>
    void sort_lines(GridLines lines, const KeyOf& key_of, Buffer<Index>& items) {
        line_keys_.grow(lines.cells);
        for_each(lines.cells, TakeKeys<KeyOf>{key_of, items.data(), line_keys_.data()});
        for (Index run = 1; run < lines.length; run *= 2) {
            for_each(lines.cells, BitonicStage{lines, 2 * run - 1, line_keys_.data(), items.data()});
            for (Index gap = run / 2; gap > 0; gap /= 2)
                for_each(lines.cells, BitonicStage{lines, gap, line_keys_.data(), items.data()});
        }
    }

    void sort_into_buckets(Index count, const Index* bucket_of, Index buckets, Buffer<Index>& items,
                           Buffer<Index>& starts) {
        items.grow(count);
        starts.grow(buckets + 1);
        bucket_keys_.grow(count);
        Index* const keys = bucket_keys_.data();
        thrust::copy_n(thrust::device, bucket_of, count, keys);
        thrust::sequence(thrust::device, items.data(), items.data() + count);
        thrust::stable_sort_by_key(thrust::device, keys, keys + count, items.data());
        thrust::lower_bound(thrust::device, keys, keys + count, Counter(0), Counter(buckets + 1), starts.data());
    }

    template <typename Term>
    static std::uint64_t sum(Index count, const Term& term) {
        return thrust::transform_reduce(thrust::device, Counter(0), Counter(count), term, std::uint64_t{0},
                                        std::plus<>());
    }

private:
    using Counter = thrust::counting_iterator<Index>;

    Buffer<std::uint64_t> line_keys_;
    Buffer<Index> bucket_keys_;
};

} // namespace on_cuda, or on_host

} // namespace roadloom::traffic
