// Traffic lights, and the rules that set them.
#pragma once

#include "base/name_table.hpp"
#include "network/roads/furniture.hpp"
#include "scenario/model/signal_command.hpp"

namespace roadloom {

struct PhaseDescription {
    std::vector<Given<std::string>> green; ///< "PORT" or "PORT.TURN"
    std::vector<Given<std::string>> walk;  ///< ports
    Given<double> duration;                ///< s
};

/// The lights of an area, of one place on a course, or of one junction of a map. Times are in s.
struct SignalPlanDescription {
    Source source;
    std::vector<Given<std::string>> keys; ///< those that are given
    std::vector<PhaseDescription> phases;
    std::vector<Given<double>> greens; ///< by turn
    std::optional<double> offset;
    std::optional<double> red_amber;
    std::optional<double> amber;
    std::optional<double> all_red;

    std::optional<Given<std::string>> junction;

    std::optional<Given<double>> s;
    std::optional<Given<Facing>> facing;
    Given<double> red; ///< 0 for lights that rest at green
    bool walk = false;
    std::optional<Given<std::string>> name;
};

struct SignalsDescription {
    std::vector<SignalPlanDescription> plans;
};

struct SignalCommandDescription {
    SignalCommand command;
    Given<std::string> node;
    std::vector<Given<std::string>> approaches;
    std::optional<Given<std::string>> light;
    std::optional<Given<std::string>> junction;
    std::optional<Parameter> amber_at;
    Given<std::string> name;
    double react_within = 0;
    std::optional<Given<std::string>> stopped;
    std::optional<Given<std::string>> ran_red;

    explicit operator SignalCommand&() { return command; }
};

struct SignalActionDescription {
    std::vector<SignalCommandDescription> commands;
};

/// Whether it times an amber of that name.
inline bool names_amber(const SignalActionDescription& action, std::string_view name) {
    return std::ranges::any_of(action.commands, [&](const SignalCommandDescription& each) {
        return each.amber_at && each.name.value == name;
    });
}

} // namespace roadloom
