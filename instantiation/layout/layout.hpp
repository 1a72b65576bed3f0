// The pieces around the driver, advanced step by step. docs/instantiation.md explains how.
#pragma once

#include "base/fields.hpp"
#include "instantiation/layout/layout_edit.hpp"
#include "instantiation/pieces/world.hpp"

#include <optional>
#include <string>
#include <variant>

namespace roadloom {

/// A choice has become final.
struct ChoiceMade {
    PieceId piece = 0; ///< whose port it is
    std::string port;  ///< "node.PORT"
    std::string to;
    std::string reason;
    std::uint64_t turns = 0; ///< that the port's sequence has had, with this one
};

inline Fields fields_of(ChoiceMade& choice) {
    return {computed("event", "choice"),
            {"port", choice.port},
            {"to", choice.to},
            {"reason", choice.reason},
            {"piece", choice.piece}};
}

/// A road ends at a closure, and that has become final.
struct Conflict {
    PieceId piece = 0;
    std::string node;
    double s = 0; ///< m along a course
    Vec2 place;
    std::string other; ///< the node that it gave way to, if any
    std::string reason;
    std::string remedy;          ///< what to change in the scenario
    bool is_on_only_way = false; ///< no junction before it offers the driver another
};

inline Fields fields_of(Conflict& conflict) {
    return {computed("event", "conflict"), {"node", conflict.node},
            {"s", conflict.s, "m"},        computed("other", null_unless(!conflict.other.empty(), conflict.other)),
            {"reason", conflict.reason},   {"remedy", conflict.remedy},
            {"piece", conflict.piece},     {"x", conflict.place.x, "m"},
            {"y", conflict.place.y, "m"}};
}

/// Where the way straight on ends.
struct EndAhead {
    std::optional<Conflict> closure;
    std::string dead_end; ///< else the port, or the area, from which nothing leads on
    double distance = 0;  ///< m
};

using LayoutEvent = std::variant<ChoiceMade, Conflict>;

/// The inputs of a run. The seed and the visibility are the network's unless given.
struct LayoutOptions {
    std::optional<std::uint64_t> seed;
    std::uint64_t participant = 1;
    std::optional<double> visibility; ///< m
    /// By "node.PORT", the alternative to take first.
    std::map<std::string, std::string> forces{};
    /// Where a drive that was broken off goes on, in place of the network's start: on a course.
    std::optional<Start> resumes_at{};
    /// By "node.PORT", the turns that its sequence has had before.
    std::map<std::string, std::uint64_t> turns{};
};

/// Where the driver starts.
struct StartPoint {
    RoadPosition road;
    PortPose pose;
    int lane = 0;
};

class Layout {
public:
    /// The id of the piece that a drive starts on.
    static constexpr PieceId first_piece = 1;

    /// Lays all that is around the start. Without `values`, conditions see the variables' first values.
    explicit Layout(const std::shared_ptr<const Network>& network, const LayoutOptions& options = {},
                    const OperandValues& values = nullptr);
    Layout(const Layout& other);
    Layout& operator=(const Layout&) = delete;
    Layout(Layout&&) noexcept;
    Layout& operator=(Layout&&) noexcept;
    ~Layout();

    const World& world() const;
    /// A hash of the world's pieces.
    Key fingerprint() const;
    const StartPoint& start() const;
    double visibility() const;

    /// The driver has passed through the join at this port.
    void pass_through(PiecePort port);

    /// Follows the driver, who is at `eye`, travels along `heading` and is on or last was on `road`.
    /// It does little until they have moved some metres, unless `reconsider` says that conditions may have changed.
    void advance(Vec2 eye, double heading, const RoadPosition& road, const OperandValues& values, bool reconsider);

    /// An update in two halves. Between them only is_small and has_roads_to_lay may be called.
    void begin_update(Vec2 eye, double heading, const RoadPosition& road, const OperandValues& values);
    void finish_update(const OperandValues& values);
    /// Whether the first half takes only microseconds.
    bool is_small() const;
    /// Whether the second may take longer.
    bool has_roads_to_lay() const;

    /// Changes all that can change unseen. `values` are those of the edit's network. Throws InputError, and changes
    /// nothing, where the road ahead could not go on.
    void edit(const LayoutEdit& edit, const OperandValues& values);
    /// Sends a copy straight on, in moves of `stride` m, for `range` m or as far as a bounded amount of work takes it.
    /// Conditions keep their values. So it tells a closure that stays from one that is lifted in time.
    std::optional<EndAhead> end_ahead(const OperandValues& values, double stride, double range) const;
    /// The id that the next piece will get.
    PieceId next_piece() const;

    /// On the ways ahead of the driver, nearest first.
    std::vector<ComingChoice> coming_choices() const;
    /// The forces that wait for the driver: "node.PORT" of the port and of its alternative.
    std::map<std::string, std::string> forces() const;

    /// What has become final since the last call.
    std::vector<LayoutEvent> take_events();

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace roadloom
