// One layer's ticks for a replay, in few bytes.
#pragma once

#include "instantiation/crowd.hpp"

#include <span>
#include <string>

namespace roadloom {

/// How much of a layer is kept.
struct CrowdResolution {
    double interval = 0;  ///< s between ticks, at least
    std::size_t most = 0; ///< figures of a tick: those nearest to the driver
    double length = 0;    ///< m; and m/s of a speed
    double angle = 0;     ///< rad
};

/// The lengths and angles are part of the stored format: changing one, or lowering `most`, breaks old studies.
constexpr CrowdResolution resolution_of(CrowdLayer layer) {
    constexpr std::array<CrowdResolution, crowd_layers> grains{
        {{0, 1024, 0.02, 0.02}, {0, 1024, 0.01, 0.001}, {0.95, 1024, 0.02, 0.02}, {0.95, 4096, 0.4, 0.02}}};
    return grains.at(static_cast<std::size_t>(layer));
}

inline constexpr std::size_t most_ticks_packed = 256; ///< readers refuse more, so lowering it breaks old studies

struct KeptTick {
    std::uint64_t step = 0; ///< the first step whose frame has it as Crowd::after
    std::shared_ptr<const CrowdTick> tick;
};

/// Keeps the figures that are nearest to a point, up to the layer's limit.
std::shared_ptr<const CrowdTick> nearest_figures(std::shared_ptr<const CrowdTick> tick, CrowdLayer layer, Vec2 point);

/// The ticks must be within the layer's limit. A bird's heading and speed are not stored, but taken from its path.
std::string packed(std::span<const KeptTick> ticks, CrowdLayer layer);

/// Throws a std::exception where the bytes are faulty.
std::vector<KeptTick> unpacked_ticks(std::string_view bytes, CrowdLayer layer);

} // namespace roadloom
