// The CPU as a device. Passes are written over Buffer, for_each, compact, sum and three kinds of sort.
#pragma once

#include "traffic_gpu/device/growing_array.hpp"
#include "traffic_gpu/device/lines.hpp"
#include "traffic_gpu/device/portable.hpp"
#include "traffic_gpu/device/storage.hpp"
#include "traffic_gpu/device/vector_width.hpp"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <atomic>
#include <numeric>
#include <optional>
#include <span>
#include <thread>
#include <vector>

namespace roadloom::traffic {

class CpuDevice {
public:
    template <typename T>
    class Buffer : public Storage<GrowingArray<T>> {
    public:
        T* data() { return this->items_.data(); }
        void write(std::size_t first, std::span<const T> from) {
            ROADLOOM_ASSERT(first + from.size() <= this->size());
            std::ranges::copy(from, data() + first);
        }
        void read(std::span<T> into) const {
            ROADLOOM_ASSERT(into.size() <= this->size());
            std::copy_n(this->items_.begin(), into.size(), into.begin());
        }
    };

    /// How many items side by side a call of for_each_batch should take.
    static constexpr Index batch = 64;

    /// 0 threads suit the machine.
    CpuDevice(unsigned threads, VectorWidth width)
        : threads_(threads > 0 ? static_cast<int>(threads) : tbb::info::default_concurrency()), width_(width) {}

    /// Calls `work(i)` for each i below `count`, in any order. Work with costly items names its own `least_share`.
    template <typename Work>
    void for_each(Index count, const Work& work) {
        Index least = heavy_share;
        if constexpr (requires { Work::least_share; })
            least = Work::least_share;
        share_out(count, least, [&work](Index first, Index last) {
            for (Index i = first; i < last; ++i) {
                if constexpr (requires { work.prefetch(i, last); })
                    work.prefetch(i, last);
                work(i);
            }
        });
    }

    /// The same for work without branches or loops, which is done with vector instructions.
    template <typename Work>
    void for_each_alike(Index count, const Work& work) {
        share_out(count, light_share, [&](Index first, Index last) { run_as_vectors(width_, first, last, work); });
    }

    /// The same for work on `items` items a call, whose own loops are compiled for the vector instructions.
    template <typename Work>
    void for_each_batch(Index count, Index items, const Work& work) {
        share_out(count, light_share / items + 1, [&](Index first, Index last) {
            with_vectors(width_, [&work, first, last] {
                for (Index i = first; i < last; ++i)
                    work(i);
            });
        });
    }

    /// Lists the i below `count` that are wanted, in order. Returns how many there are.
    template <typename Wanted>
    Index compact(Index count, const Wanted& is_wanted, Buffer<Index>& into) {
        constexpr Index block = 64; // most hold nothing that is wanted
        into.grow(count);
        Index* const list = into.data();
        Index found = 0;
        for (Index first = 0; first < count; first += block) {
            const Index last = std::min(count, first + block);
            if (sum_as_vectors<Index>(width_, first, last, is_wanted) == 0)
                continue;
            for (Index i = first; i < last; ++i) {
                list[found] = i;
                found += is_wanted(i) ? 1 : 0;
            }
        }
        return found;
    }

    static void sort(Buffer<std::uint64_t>& keys, Index count) { std::sort(keys.data(), keys.data() + count); }

    /// Sorts the items on each line by `key_of(item)`, 64 bits that differ for all.
    template <typename KeyOf>
    void sort_lines(GridLines lines, const KeyOf& key_of, Buffer<Index>& items) {
        ROADLOOM_ASSERT(lines.cells <= items.size());
        share_out(lines.count(), light_share / lines.length + 1, [&](Index first_line, Index last_line) {
            std::vector<Keyed> keyed(lines.length);
            for (Index line = first_line; line < last_line; ++line) {
                const Index first = lines.first_of(line);
                const std::span<Keyed> part(keyed.data(), lines.length_from(first));
                Index* const cells = items.data();
                for (std::size_t i = 0, cell = first; i < part.size(); ++i, cell += lines.stride)
                    part[i] = {key_of(cells[cell]), cells[cell]};
                sort_nearly_sorted(part);
                for (std::size_t i = 0, cell = first; i < part.size(); ++i, cell += lines.stride)
                    cells[cell] = part[i].item;
            }
        });
    }

    /// Lists the i below `count` by `bucket_of[i]`, then by i. Bucket b runs from `starts[b]` to `starts[b + 1]`.
    static void sort_into_buckets(Index count, const Index* bucket_of, Index buckets, Buffer<Index>& items,
                                  Buffer<Index>& starts) {
        ROADLOOM_ASSERT(std::all_of(bucket_of, bucket_of + count, [&](Index bucket) { return bucket < buckets; }));
        items.grow(count);
        starts.grow(buckets + 1);
        Index* const ends = starts.data();
        std::fill_n(ends, buckets + 1, 0);
        for (Index i = 0; i < count; ++i)
            ++ends[bucket_of[i]];
        std::partial_sum(ends, ends + buckets + 1, ends);
        for (Index i = count; i-- > 0;)
            items.data()[--ends[bucket_of[i]]] = i;
    }

    /// Of `term(i)`, modulo 2^64.
    template <typename Term>
    std::uint64_t sum(Index count, const Term& term) {
        std::atomic<std::uint64_t> total = 0;
        share_out(count, light_share,
                  [&](Index first, Index last) { total += sum_as_vectors<std::uint64_t>(width_, first, last, term); });
        return total;
    }

private:
    // The fewest items that are worth another thread. With fewer, waking it takes longer than the work.
    static constexpr Index heavy_share = 256;
    static constexpr Index light_share = 4096;

    struct Keyed {
        std::uint64_t key = 0;
        Index item = 0;
    };

    /// By insertion, unless that proves too much work.
    static void sort_nearly_sorted(std::span<Keyed> line) {
        std::size_t moves = 0;
        for (std::size_t i = 1; i < line.size(); ++i) {
            if (line[i - 1].key < line[i].key)
                continue;
            const Keyed moved = line[i];
            std::size_t place = i;
            for (; place > 0 && moved.key < line[place - 1].key; --place)
                line[place] = line[place - 1];
            line[place] = moved;
            moves += i - place;
            if (moves > 16 * line.size()) {
                std::ranges::sort(line, {}, &Keyed::key);
                return;
            }
        }
    }

    template <typename Part>
    void share_out(Index count, Index least, const Part& part) {
        if (threads_ == 1 || count < 2 * least)
            return part(0, count);
#ifdef __SANITIZE_THREAD__
        // ThreadSanitizer cannot see into TBB's library, and would take each of its joins for a race.
        std::vector<std::jthread> threads;
        const auto border = [&](std::uint64_t share) { return static_cast<Index>(share * count / threads_); };
        for (int share = 0; share < threads_; ++share)
            threads.emplace_back(std::cref(part), border(share), border(share + 1));
#else
        if (!arena_) {
            if (threads_ > tbb::info::default_concurrency())
                allowance_.emplace(tbb::global_control::max_allowed_parallelism, threads_);
            arena_.emplace(threads_);
        }
        // Each thread gets the same part every time, which is then still in its cache.
        arena_->execute([&] {
            tbb::parallel_for(
                tbb::blocked_range<Index>(0, count, least),
                [&](const tbb::blocked_range<Index>& range) { part(range.begin(), range.end()); },
                tbb::static_partitioner());
        });
#endif
    }

    int threads_;
    VectorWidth width_;
    std::optional<tbb::global_control> allowance_;
    std::optional<tbb::task_arena> arena_;
};

} // namespace roadloom::traffic
