// Picking an ambient vehicle, and changing how it drives.
#pragma once

#include "osg_viewer/view/camera.hpp"

namespace roadloom {

/// The nearest vehicle under a point of the window, which is given in shares from its lower left.
std::optional<std::uint32_t> vehicle_under(Vec2 point, const Frame& frame, std::span<const Pane> panes,
                                           std::optional<std::uint32_t> seat = std::nullopt);

class Inspector {
public:
    void pick(std::optional<std::uint32_t> vehicle);
    /// Lets go of a vehicle that has left the view.
    void follow(const Frame& frame);

    void next_trait();
    /// By so many notches. Returns the change to make.
    std::optional<PersonalitySet> adjust(int notches);
    void toggle_seat() { is_seated_ = !is_seated_ && vehicle_; }

    std::optional<std::uint32_t> vehicle() const { return vehicle_; }
    std::optional<std::uint32_t> seat() const { return is_seated_ ? vehicle_ : std::nullopt; }
    /// Empty while none is picked.
    std::string text() const;

private:
    std::optional<std::uint32_t> vehicle_;
    std::optional<VehicleState> state_; // as it was picked, with the changes since
    std::size_t trait_ = 0;
    bool is_seated_ = false;
};

} // namespace roadloom
