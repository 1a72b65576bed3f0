// The hands of an automatic driver that are not on the wheel.
#pragma once

#include "experiment/drivers/driver_style.hpp"
#include "experiment/tasks/presenter.hpp"

namespace roadloom {

class AutoResponder {
public:
    /// With a style it answers tasks, pages and questions as that participant. Without, it only turns pages.
    explicit AutoResponder(std::optional<DriverStyle> style) : style_(style) {}

    /// The presses up to `time`, s, for what the last step has presented.
    std::vector<Press> presses(const Presentation& present, std::span<const AwaitedResponse> awaited, double time);

private:
    Press turn_of(const ShownPage& page) const;
    std::optional<Press> response_to(const AwaitedResponse& awaited, std::size_t load) const;

    std::optional<DriverStyle> style_;
    StimulusId last_seen_ = 0;
    std::vector<Press> planned_;
};

} // namespace roadloom
