// The least-effort rule of Dutta and McLeod: take the best cell if it is free, else draw among the free neighbours by
// their rank.
#pragma once

#include "traffic_gpu/device/portable.hpp"

namespace roadloom::traffic {

inline constexpr int neighbour_count = 8;

/// The rank is the whole part of a half-normal number. One beyond the last free cell would be drawn again.
class RankDraw {
public:
    /// `spread` is the standard deviation, in ranks.
    explicit RankDraw(double spread) {
        for (int rank = 0; rank < neighbour_count; ++rank)
            up_to_[rank] = static_cast<float>(std::erf((rank + 1) / (spread * std::sqrt(2.0))));
    }

    /// Below `free`, which is at least 1. `unit` is uniform in [0, 1).
    ON_DEVICE int operator()(int free, float unit) const {
        const float level = unit * up_to_[free - 1];
        int rank = 0;
        for (const float limit : up_to_)
            rank += limit <= level ? 1 : 0;
        return lesser(rank, free - 1);
    }

private:
    std::array<float, neighbour_count> up_to_{};
};

/// The random bits of one agent in one step. Each use has its own.
struct RandomBits {
    std::uint64_t bits;

    ON_DEVICE float unit() const { return static_cast<float>(bits >> 40) * 0x1p-24F; }
    /// Of two cells that are equally good, whether the one to the left ranks first.
    ON_DEVICE bool prefers_left() const { return (bits & 1) != 0; }
    /// Of those who want the same cell, the highest gets it. At a tie nobody does, so that no order is favoured.
    ON_DEVICE std::uint32_t priority() const { return static_cast<std::uint32_t>(bits >> 16) & 0xfff; }
};

} // namespace roadloom::traffic
