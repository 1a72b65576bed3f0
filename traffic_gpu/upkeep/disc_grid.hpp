#pragma once

#include "instantiation/pieces/grid.hpp"
#include "traffic_gpu/device/growing_array.hpp"
#include "traffic_gpu/device/portable.hpp"

#include <unordered_map>
#include <vector>

namespace roadloom::traffic {

struct Disc {
    Vec2 centre;
    double radius = 0; ///< m
};

/// A spatial hash of numbered discs, which come and go one by one.
class DiscGrid {
public:
    /// Numbers lie below `count`.
    void grow(std::size_t count) { discs_.resize(std::max(count, discs_.size())); }
    /// As it was last inserted.
    const Disc& operator[](Index number) const { return discs_[number]; }

    void insert(Index number, Disc disc) {
        discs_[number] = disc;
        for_squares_around(disc.centre, disc.radius, side, [&](GridIndex at) { squares_[at].push_back(number); });
    }

    void erase(Index number) {
        for_squares_around(discs_[number].centre, discs_[number].radius, side, [&](GridIndex at) {
            if (const auto found = squares_.find(at);
                found != squares_.end() && std::erase(found->second, number) > 0 && found->second.empty())
                squares_.erase(found);
        });
    }

    /// Those that overlap a disc, sorted.
    std::vector<Index> touching(Disc disc) const {
        std::vector<Index> numbers;
        for_squares_around(disc.centre, disc.radius, side, [&](GridIndex at) {
            if (const auto found = squares_.find(at); found != squares_.end())
                for (const Index number : found->second)
                    if (distance(discs_[number].centre, disc.centre) <= discs_[number].radius + disc.radius)
                        numbers.push_back(number);
        });
        std::ranges::sort(numbers);
        numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
        return numbers;
    }

private:
    static constexpr double side = 128; // m, of a square

    GrowingArray<Disc> discs_;
    std::unordered_map<GridIndex, std::vector<Index>, GridHash> squares_;
};

} // namespace roadloom::traffic
