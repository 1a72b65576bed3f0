#include "experiment/tasks/auto_responder.hpp"

#include <algorithm>

namespace roadloom {

namespace {

constexpr double glance_time = 1;      // s for which a page stands that nobody reads
constexpr double reading_rate = 25;    // bytes per s
constexpr double longest_reading = 15; // s
constexpr double error_rate = 0.08;

} // namespace

Press AutoResponder::turn_of(const ShownPage& page) const {
    const double bytes =
        static_cast<double>(page.title.size() + page.text.size() + (page.question ? page.question->text.size() : 0));
    const double reading =
        glance_time + (style_ ? std::min(style_->reaction * bytes / reading_rate, longest_reading) : 0);
    Press press{std::string(page.question ? button::answer : button::next),
                std::max(page.onset + reading, page.ready_at), std::nullopt, page.id};
    if (page.question && style_) {
        // Each has a leaning of their own, and strays from it.
        const double share =
            0.6 * style_->key.with("leaning").unit() + 0.4 * style_->key.with("answer").with(page.id).unit();
        press.value = page.question->values.at(
            static_cast<std::size_t>(share * static_cast<double>(page.question->values.size())));
    }
    return press;
}

/// `load` counts the other responses that are awaited.
std::optional<Press> AutoResponder::response_to(const AwaitedResponse& awaited, std::size_t load) const {
    const Key key = style_->key.with("response").with(awaited.stimulus);
    const bool errs = key.with("error").unit() < error_rate;
    if (!awaited.value && awaited.is_target == errs)
        return std::nullopt;
    const double usual = awaited.side_button.empty() ? 0.25 + 0.2 * style_->reaction : 1 + 2 * style_->reaction; // s
    const double time = usual * key.between(0.7, 1.4) + 0.1 * static_cast<double>(load);
    Press press{awaited.button, awaited.onset + time, awaited.value, awaited.stimulus};
    if (press.value && errs)
        press.value = *press.value > 0 ? *press.value - 1 : 1;
    return press;
}

std::vector<Press> AutoResponder::presses(const Presentation& present, std::span<const AwaitedResponse> awaited,
                                          double time) {
    const StimulusId seen = last_seen_;
    if (present.page && present.page->id > seen) {
        planned_.push_back(turn_of(*present.page));
        last_seen_ = present.page->id;
    }
    for (const AwaitedResponse& each : awaited) {
        if (const auto press = style_ && each.stimulus > seen ? response_to(each, awaited.size() - 1) : std::nullopt)
            planned_.push_back(*press);
        last_seen_ = std::max(last_seen_, each.stimulus);
    }
    std::ranges::stable_sort(planned_, {}, &Press::time);
    const auto later = std::ranges::upper_bound(planned_, time, {}, &Press::time);
    std::vector<Press> due(planned_.begin(), later);
    planned_.erase(planned_.begin(), later);
    return due;
}

} // namespace roadloom
