// The lights of one junction while rules set them. Whatever is asked, a light goes through amber to red, and none
// turns green before all its foes have cleared.
#pragma once

#include "instantiation/roadside/signals.hpp"

namespace roadloom {

/// What a rule asks of some groups of one junction.
struct SignalSetting {
    std::uint64_t id = 0;
    std::vector<std::size_t> groups; ///< the plan goes by the first
    SignalState state = SignalState::green;
    std::optional<double> duration{};   ///< s from when the first shows it; nothing until further notice
    std::optional<double> amber_time{}; ///< s, in place of the plan's
    bool resumes = true;                ///< as it ends, the plan goes on from the end of that state
};

class SignalOverride {
public:
    /// Takes over the junction of that group, as its plan has it at `time` s.
    SignalOverride(std::shared_ptr<const Piece> piece, std::size_t group, double time);

    const Piece& piece() const { return *piece_; }
    bool controls(SignalId id) const;

    /// It replaces the settings that it contradicts.
    void set(SignalSetting setting, double time);
    bool has(std::uint64_t setting) const;
    void cancel(std::uint64_t setting);
    /// To the plan on the drive's clock.
    void return_to_plan();

    void step(double time);
    /// In place of the first step of a drive, which nobody has seen begin: all is as if it had long been set.
    void settle(double time);
    /// Whether the plan can take the lights back without cutting an intergreen short.
    bool is_over(double time) const;
    void list(std::vector<SetLight>& lights) const;

private:
    struct Light {
        std::size_t group = 0;
        SignalTiming timing;
        SignalState state = SignalState::red;
        double since = 0;                ///< s
        double amber_time = 0;           ///< s, of its present or next amber
        std::vector<std::size_t> foes{}; ///< indices into `lights_`
    };

    struct Held {
        SignalSetting setting;
        double began = 0;              ///< s
        std::optional<double> until{}; ///< s, once it is shown

        bool has(std::size_t group) const { return std::ranges::count(setting.groups, group) > 0; }
    };

    const SignalGroup& group_of(const Light& light) const { return piece_->model().signal_groups[light.group]; }
    const Light& lead_of(const SignalSetting& setting) const;
    const Held* held(const Light& light) const;
    bool contradicts(const SignalSetting& one, const SignalSetting& other) const;
    void resume(const Light& lead, SignalState at, double time);
    void expire(double time);
    bool must_make_way(const Light& light, double time) const;
    SignalState wanted(const Light& light, double time) const;
    bool may_start(const Light& light, double time) const;
    bool has_way(const Light& light) const;
    SignalState next_state(const Light& light, double time) const;

    std::shared_ptr<const Piece> piece_;
    std::vector<Light> lights_;
    std::vector<Held> settings_;
    double shift_ = 0;       // s by which the plan runs ahead of the drive's clock
    double shift_until_ = 0; // s
    double idle_since_ = 0;  // s, from which nothing has been set
};

} // namespace roadloom
