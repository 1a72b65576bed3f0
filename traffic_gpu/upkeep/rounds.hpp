// What lies around the driver is brought up to date in rounds. Each goes by one world, and takes as many steps as its
// work needs.
#pragma once

#include "instantiation/frame.hpp"
#include "traffic_gpu/upkeep/job.hpp"

#include <functional>

namespace roadloom::traffic {

/// What a round goes by.
struct RoundView {
    World world;
    Sight sight;
};

/// Tells the pieces that a round can pass over. It is asked in the order of their ids.
class SettledPieces {
public:
    /// `before` has no pieces in the first round.
    SettledPieces(const RoundView& before, const RoundView& now, double margin);

    /// Whether it stands as it did, and lies wholly within `margin` m beyond both views.
    bool holds(const LaidPiece& laid);

private:
    std::span<const LaidPiece> earlier_;
    std::array<Sight, 2> sights_;
    double margin_; // m
};

/// Starts a round for each new world and each stride of the driver, and gives it its share of every step. A world
/// changes no nearer than 100 m beyond the view, so the share grows as the driver moves on, until a round must finish.
class Rounds {
public:
    /// `stride` is in m, and `usual` is for a step at 60 Hz.
    Rounds(double stride, Effort usual) : stride_(stride), budget_(usual) {}

    void step(const Frame& frame, const std::function<Job(RoundView)>& start);
    /// Does a whole round now.
    void catch_up(const Frame& frame, const std::function<Job(RoundView)>& start);

    /// Another round is to follow this one, whatever the driver does.
    void repeat() { pieces_.reset(); }

    /// How many usual steps the last one stands for, by its time or its distance.
    double scale() const { return scale_; }

private:
    bool is_due(const Frame& frame) const;
    void begin(const Frame& frame, const std::function<Job(RoundView)>& start);

    double stride_;
    Budget budget_;
    Job round_;
    std::weak_ptr<const std::vector<LaidPiece>> pieces_; // of the last round that began
    Vec2 begun_at_;
    double since_begun_ = 0;                           // m that the driver has moved
    double lag_ = 0;                                   // likewise, since all was last up to date
    std::optional<std::pair<double, Vec2>> last_step_; // its time and place
    double scale_ = 1;
};

} // namespace roadloom::traffic
