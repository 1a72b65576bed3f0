#pragma once

#include "base/assert.hpp"
#include "records/formats/json.hpp"

#include <deque>
#include <mutex>

namespace roadloom {

/// A session's latest events, for readers that come and go. Any thread may call it, and no reader holds up a writer
/// for longer than it takes to copy some pointers.
class EventLog {
public:
    static constexpr std::size_t capacity = 10'000;

    struct Entry {
        std::uint64_t id = 0; ///< from 1
        std::shared_ptr<const std::string> json;
    };

    void add(const Json& event) {
        ROADLOOM_ASSERT(event.contains("event"));
        auto json = std::make_shared<const std::string>(to_text(event));
        const std::lock_guard lock(mutex_);
        entries_.push_back({++last_id_, std::move(json)});
        if (entries_.size() > capacity)
            entries_.pop_front();
    }

    /// Those that are still kept.
    std::vector<Entry> after(std::uint64_t id) const {
        const std::lock_guard lock(mutex_);
        return {std::ranges::upper_bound(entries_, id, {}, &Entry::id), entries_.end()};
    }

    std::uint64_t last_id() const {
        const std::lock_guard lock(mutex_);
        return last_id_;
    }

private:
    mutable std::mutex mutex_;
    std::deque<Entry> entries_;
    std::uint64_t last_id_ = 0;
};

} // namespace roadloom
