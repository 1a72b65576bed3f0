// People and animals in a frame. Crowds move in ticks that are longer than a step, and run one tick ahead of the
// drive, so a frame holds the ticks on either side of its time.
#pragma once

#include "base/fields.hpp"
#include "base/vector.hpp"
#include "scenario/model/crowd_settings.hpp"

#include <memory>
#include <vector>

namespace roadloom {

/// The box of a body, m. A bird's width is its span.
struct FigureBuild {
    double length = 0;
    double width = 0;
    double height = 0;
};

constexpr FigureBuild build_of(FigureKind kind) {
    constexpr std::array<FigureBuild, figure_names.size()> builds{{{0.3, 0.5, 1.75},
                                                                   {1.5, 0.45, 1.4},
                                                                   {2.4, 0.8, 1.5},
                                                                   {1.2, 0.55, 0.85},
                                                                   {0.47, 0.95, 0.15},
                                                                   {0.21, 0.4, 0.07},
                                                                   {0.55, 1.3, 0.17},
                                                                   {0.25, 0.35, 1.2}}};
    return builds.at(static_cast<std::size_t>(kind));
}

/// A person, an animal or a bird.
struct Figure {
    std::uint32_t id = 0; ///< never used twice in a drive; its look follows from it
    FigureKind kind = FigureKind::person;
    Vec3 position;                   ///< m: on the ground under its middle, or a bird's middle
    float heading = 0;               ///< rad
    float speed = 0;                 ///< m/s
    float travel = 0;                ///< m that it has come, which set the phase of its gait; 0 for a bird
    std::array<float, 3> own_size{}; ///< m of length, width and height; 0 for those of its kind

    FigureBuild build() const {
        return own_size[0] > 0 ? FigureBuild{own_size[0], own_size[1], own_size[2]} : build_of(kind);
    }

    friend bool operator==(const Figure&, const Figure&) = default;
};

struct CrowdTick {
    double time = 0;             ///< s
    std::vector<Figure> figures; ///< those in view, and some just beyond; sorted by id
};

/// Both ticks are there, or neither. Cheap to copy.
struct Crowd {
    std::shared_ptr<const CrowdTick> before;
    std::shared_ptr<const CrowdTick> after;

    /// The tick after becomes the one before. A first tick is both.
    void advance(std::shared_ptr<const CrowdTick> next);
    /// Appends the figures of the later tick, as they are at a time. Those that the earlier one lacks stand still.
    void add_figures(double time, std::vector<Figure>& to) const;
};

/// Each has its own ticks and its own ids.
enum class CrowdLayer : std::uint8_t { walkers, crossers, herds, birds };
inline constexpr std::size_t crowd_layers = 4;

/// A layer's ids lie above this, and below the next layer's.
constexpr std::uint32_t id_base(CrowdLayer layer) {
    return static_cast<std::uint32_t>(layer) << 29;
}

struct Crowds {
    std::array<Crowd, crowd_layers> layers;

    Crowd& operator[](CrowdLayer layer) { return layers.at(static_cast<std::size_t>(layer)); }
    const Crowd& operator[](CrowdLayer layer) const { return layers.at(static_cast<std::size_t>(layer)); }
    /// Of all layers, sorted by id.
    std::vector<Figure> figures_at(double time) const;
};

inline Fields fields_of(Figure& figure) {
    const FigureBuild build = figure.build();
    return {{"id", figure.id, "", "A vehicle may have the same"},
            {"kind", figure.kind, Keywords{figure_names}},
            {"x", figure.position.x, "m"},
            {"y", figure.position.y, "m"},
            {"z", figure.position.z, "m", "Of the ground under it, or of a bird's middle"},
            {"heading", figure.heading, "rad"},
            {"speed", figure.speed, "m/s"},
            Field("travel", figure.travel, "m").hidden(),
            computed("length", build.length, "m"),
            computed("width", build.width, "m", "A bird's span"),
            computed("height", build.height, "m")};
}

} // namespace roadloom
