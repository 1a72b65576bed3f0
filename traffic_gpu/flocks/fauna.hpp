// The animals of one layer: those of all its placed ranges, moved together on a device.
#pragma once

#include "traffic_gpu/flocks/kernels/flocks.hpp"
#include "traffic_gpu/flocks/territory.hpp"

namespace roadloom {

class Fauna {
public:
    static constexpr double tick = 0.2; ///< s

    Fauna(CrowdLayer layer, std::unique_ptr<traffic::Flocks> flocks);

    /// Keeps the animals of these placed ranges, and no others. Unless it `is_start`, a placed range in view stays
    /// empty. `time` is that of the last move.
    void populate(const std::vector<std::shared_ptr<const PlacedRange>>& placed_ranges, const Frame& frame, double time,
                  bool is_start);
    /// On to that time, from `dt` s before it. The work is shared among several calls, one for each part.
    void move(double time, double dt, traffic::Index part = 0, traffic::Index parts = 1);
    /// As they are after the last of these calls.
    std::shared_ptr<const CrowdTick> figures(double time);

    /// Of every animal's state at the last call of `figures`.
    std::uint64_t checksum() const { return checksum_; }

private:
    struct Band {
        std::shared_ptr<const PlacedRange> placed;
        std::uint32_t first_id = 0;
        std::vector<Figure> figures; ///< as last shown; their ids run on from the first
    };

    traffic::Float3 local(Vec3 point) const;
    void add_band(const std::shared_ptr<const PlacedRange>& placed, double time);
    void describe_homes(double time);

    CrowdLayer layer_;
    std::unique_ptr<traffic::Flocks> flocks_;
    traffic::Habitat habitat_;
    std::vector<Band> bands_; // by home
    std::vector<traffic::Boid> boids_;
    Vec3 origin_; // of the boids; those that walk have no height
    std::uint32_t ids_used_ = 0;
    std::uint64_t checksum_ = 0;
};

} // namespace roadloom
