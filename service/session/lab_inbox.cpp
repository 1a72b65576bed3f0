#include "service/session/lab_inbox.hpp"
#include "base/diagnostic.hpp"

#include <algorithm>
#include <utility>

namespace roadloom {

void LabInbox::add(LabInput input) {
    constexpr std::size_t most_waiting = 1'000'000;
    const std::lock_guard lock(mutex_);
    if (!input.presses.empty() && waiting_.presses.size() >= most_waiting)
        throw InputError("a million presses are waiting for their time already");
    for (Press& press : input.presses) {
        const auto place = std::ranges::upper_bound(waiting_.presses, press.time, {}, &Press::time);
        waiting_.presses.insert(place, std::move(press));
    }
    std::ranges::move(input.samples, std::back_inserter(waiting_.samples));
    std::ranges::move(input.onsets, std::back_inserter(waiting_.onsets));
    std::ranges::move(input.troubles, std::back_inserter(waiting_.troubles));
}

void LabInbox::set_trouble(const std::string& device, const std::string& trouble) {
    const std::lock_guard lock(mutex_);
    if (std::exchange(troubles_[device], trouble) != trouble && !trouble.empty())
        waiting_.troubles.push_back(trouble);
}

void LabInbox::repeat_troubles() {
    for (const auto& [device, trouble] : troubles_)
        if (!trouble.empty() && std::ranges::count(waiting_.troubles, trouble) == 0)
            waiting_.troubles.push_back(trouble);
}

LabInput LabInbox::take(double time, TrialSlot trial) {
    const std::lock_guard lock(mutex_);
    if (std::exchange(trial_, trial) != trial && trial != 0)
        repeat_troubles();
    std::vector<Press>& presses = waiting_.presses;
    const auto later = std::ranges::upper_bound(presses, time, {}, &Press::time);
    LabInput due{{std::make_move_iterator(presses.begin()), std::make_move_iterator(later)},
                 std::exchange(waiting_.samples, {}),
                 std::exchange(waiting_.onsets, {}),
                 std::exchange(waiting_.troubles, {})};
    presses.erase(presses.begin(), later);
    return due;
}

void LabInbox::clear() {
    const std::lock_guard lock(mutex_);
    waiting_ = {};
    trial_ = 0;
}

void LabInbox::forget_past_troubles() {
    const std::lock_guard lock(mutex_);
    waiting_.troubles.clear();
    repeat_troubles();
}

} // namespace roadloom
