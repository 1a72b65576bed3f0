#include "traffic_gpu/upkeep/rounds.hpp"

namespace roadloom::traffic {
namespace {

constexpr double usual_rate = 60;  // Hz
constexpr double usual_travel = 1; // m in a step
constexpr double easy_lag = 25;    // m, from which a round's share of a step grows
constexpr double doubling_lag = 7; // m more, in which it doubles
constexpr double longest_lag = 45; // m; with a driver's longest move it stays below the 100 m of a world's change

} // namespace

SettledPieces::SettledPieces(const RoundView& before, const RoundView& now, double margin)
    : sights_{before.sight, now.sight}, margin_(margin) {
    if (before.world.pieces)
        earlier_ = *before.world.pieces;
}

bool SettledPieces::holds(const LaidPiece& laid) {
    const Piece& piece = *laid.piece;
    if (std::max(sights_[0].beyond_range(piece.centre), sights_[1].beyond_range(piece.centre)) + piece.radius >=
        margin_)
        return false;
    while (!earlier_.empty() && earlier_.front().piece->id < piece.id)
        earlier_ = earlier_.subspan(1);
    return !earlier_.empty() && earlier_.front().piece == laid.piece && earlier_.front().standing == laid.standing;
}

bool Rounds::is_due(const Frame& frame) const {
    return pieces_.lock() != frame.world.pieces || distance(frame.driver.position.plan(), begun_at_) >= stride_;
}

void Rounds::begin(const Frame& frame, const std::function<Job(RoundView)>& start) {
    pieces_ = frame.world.pieces;
    begun_at_ = frame.driver.position.plan();
    since_begun_ = 0;
    round_ = start({frame.world, frame.sight()});
}

void Rounds::catch_up(const Frame& frame, const std::function<Job(RoundView)>& start) {
    round_.finish();
    if (is_due(frame))
        begin(frame, start);
    round_.finish();
    round_ = {};
    lag_ = 0;
}

void Rounds::step(const Frame& frame, const std::function<Job(RoundView)>& start) {
    const Vec2 eye = frame.driver.position.plan();
    const auto [time, place] = last_step_.value_or(std::pair(frame.time - 1 / usual_rate, eye));
    last_step_ = {frame.time, eye};
    const double moved = distance(eye, place);
    scale_ = std::max((frame.time - time) * usual_rate, moved / usual_travel);
    since_begun_ += moved;
    lag_ += moved;
    if (lag_ > longest_lag)
        return catch_up(frame, start);

    if (round_.is_done() && is_due(frame))
        begin(frame, start);
    if (round_.is_done()) {
        lag_ = 0;
        return;
    }
    budget_.refill(scale_ * std::exp2(std::max(0.0, std::ceil((lag_ - easy_lag) / doubling_lag))));
    budget_.spend_on(round_);
    if (round_.is_done()) {
        round_ = {};
        lag_ = since_begun_;
    }
}

} // namespace roadloom::traffic
