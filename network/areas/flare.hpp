// The start of a roundabout's arm, where lanes open or merge so that as many enter as the ring has.
#pragma once

#include "network/areas/area_builder.hpp"

namespace roadloom {

struct FlareLane {
    int port_lane = 1;
    std::vector<std::size_t> roads; ///< one, or none where the arm has no flare
};

class Flare {
public:
    Flare(AreaBuilder& builder, std::size_t port);

    /// m; 0 where the port's lanes suit the ring as they are.
    double length() const { return length_; }
    /// At its inner end.
    const CrossSection& section() const { return section_; }
    Gate end() const { return {builder_.gate(port_).entering(0, length_), section_}; }

    void lay_out();
    /// The ways between the port and one lane at the inner end, by its index from the centre.
    std::vector<FlareLane> lanes(Side side, std::size_t index) const;

private:
    void add_lane(Side side, std::size_t outer, std::size_t inner);

    AreaBuilder& builder_;
    std::size_t port_;
    CrossSection section_;
    double length_ = 0;
    Sides<std::vector<std::vector<FlareLane>>> lanes_;
};

} // namespace roadloom
