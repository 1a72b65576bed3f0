// The traffic lights on the driver's way: how far off they are, what they show, and when their lines are crossed.
#pragma once

#include "experiment/events/event.hpp"
#include "instantiation/lanes/lines_ahead.hpp"

namespace roadloom {

/// s that the driver needs for a distance at their present speed; infinite for one who stands or backs.
inline double time_to_line(double distance, const DriverState& driver) {
    return driver.speed > 0.1 ? distance / driver.speed : HUGE_VAL;
}

class DriverLight {
public:
    /// The way prefers these nodes at forks, and with any it reaches as far as the roads are laid.
    void look_for(std::vector<std::string> nodes);
    /// Brings the way up to the frame. It may be called again within a step.
    void follow(const Frame& frame, bool is_by_road);
    /// Its distances count from the car's front, so the first may be just below 0.
    const LinesAhead& way() const { return way_; }

    /// In the step that it has last followed.
    bool has_just_crossed(const LineAhead& line) const { return crossed_ && crossed_->is_same_as(line); }

    void report_crossings(const Frame& frame, std::vector<Event>& events);
    /// Once the frame has its final aspects.
    void report_change(const Frame& frame, std::vector<Event>& events);

private:
    /// A crossing of a line whose lights differ from turn to turn waits until the driver's turn is plain.
    struct Crossing {
        std::shared_ptr<const Piece> piece;
        LineAhead line;
        SignalAspects aspects;
        double time = 0;     ///< s
        double speed = 0;    ///< m/s
        double known_at = 0; ///< m on the odometer
    };

    bool is_stale(const Frame& frame) const;
    void note_crossing(const Frame& frame);

    std::vector<std::string> wanted_;
    LinesAhead way_;
    std::weak_ptr<const std::vector<LaidPiece>> pieces_; // that the way was found in
    PieceId found_on_ = 0;
    double found_at_ = 0; // m on the odometer
    double odometer_ = 0; // m, up to which the distances have followed
    std::optional<LineAhead> approached_;
    std::optional<LineAhead> crossed_;
    std::uint64_t step_ = 0;
    std::vector<Crossing> crossings_;
    std::optional<std::pair<SignalId, SignalState>> seen_;
};

} // namespace roadloom
