// The layout of a running drive. An update begins at one step, runs on a worker, and is taken a fixed number of steps
// later. So it makes no step late, and its result depends neither on the clock nor on the thread that did the work.
#pragma once

#include "instantiation/layout/layout.hpp"
#include "instantiation/layout/operand_snapshot.hpp"

#include <atomic>
#include <condition_variable>
#include <future>

namespace roadloom {

class LiveLayout {
public:
    /// s from the beginning of an update until its result is taken. It is taken sooner from a driver who is so fast
    /// that they would leave its leeway.
    static constexpr double lead_time = 0.25;

    struct ComingChoices {
        std::vector<ComingChoice> choices;
        std::map<std::string, std::string> forces;
    };

    /// What a drive reads of an update.
    struct Result {
        World world;
        Key fingerprint;
        Vec2 eye;
        PieceId next_piece = 0;
        std::vector<LayoutEvent> events;
        std::optional<ComingChoices> outlook; ///< once anybody has asked for it
    };

    /// A copy of the layout. With an edit made, it can take the layout's place until the next update begins.
    struct Draft {
        Layout layout;
        OperandSnapshot operands;
        std::uint64_t version = 0;
        Result result{};
    };

    /// `rate` is in steps per s.
    LiveLayout(const std::shared_ptr<const Network>& network, const LayoutOptions& options, const OperandValues& values,
               double rate);

    const World& world() const { return taken_.world; }
    Key fingerprint() const { return taken_.fingerprint; }
    PieceId next_piece() const { return taken_.next_piece; }
    const StartPoint& start() const { return start_; }
    double visibility() const { return visibility_; }
    /// As in Layout. The first call waits for the worker; later updates bring them along.
    std::vector<ComingChoice> coming_choices() const { return coming().choices; }
    std::map<std::string, std::string> forces() const { return coming().forces; }
    std::vector<LayoutEvent> take_events();

    void pass_through(PiecePort port) { passed_.push_back(port); }
    /// Once in each step. The arguments are those of Layout::advance.
    void advance(Vec2 eye, double heading, const RoadPosition& road, const OperandValues& values, bool reconsider);

    /// As the latest update leaves the layout. Any thread may ask, while steps go on.
    Draft draft() const;
    /// Throws InputError where the road ahead could not go on.
    static void edit(Draft& draft, const LayoutEdit& change, const std::map<std::string, double>& variables);
    bool is_current(const Draft& draft) const { return draft.version == begun_; }
    /// The draft must be current. It gets the old layout, to be freed when no step waits.
    void adopt(Draft& draft);

private:
    struct Update;
    using Pieces = std::shared_ptr<const std::vector<LaidPiece>>;

    void begin(Update update);
    void begin_half(Update& update);
    void finish_half(Vec2 eye);
    void take();
    void publish(Result& result);
    const ComingChoices& coming() const;

    // Owned by the worker while an update runs.
    mutable std::mutex mutex_;
    mutable std::condition_variable has_changed_;
    Layout layout_;
    OperandSnapshot operands_;
    bool is_half_done_ = false;
    std::uint64_t version_ = 0; // the updates and edits that it has had
    Result ready_;
    mutable std::atomic<bool> keeps_coming_choices_ = false;

    // Owned by the step's thread.
    const StartPoint start_;
    const double visibility_;
    const std::uint64_t lead_steps_;
    std::shared_ptr<const Network> network_;
    mutable Result taken_;
    std::vector<LayoutEvent> events_;
    std::vector<PiecePort> passed_;
    std::vector<Pieces> retired_worlds_;
    std::vector<std::shared_ptr<const Network>> retired_networks_;
    bool should_reconsider_ = false;
    std::atomic<std::uint64_t> begun_ = 0; // updates and edits
    Vec2 begun_at_;                        // the eye of the last
    std::uint64_t steps_left_ = 0;         // until it is taken; 0 where it has been
    std::future<void> worker_;             // last, as its destructor waits
};

} // namespace roadloom
