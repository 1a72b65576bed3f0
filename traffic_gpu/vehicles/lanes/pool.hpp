#pragma once

#include "traffic_gpu/device/growing_array.hpp"
#include "traffic_gpu/device/transfer.hpp"

#include <vector>

namespace roadloom::traffic {

/// The host's copy of a device array. It gives out parts of itself, and knows which of them have been written.
template <typename T>
class Pool {
public:
    std::span<const T> all() const { return {items_.data(), items_.size()}; }
    const T& operator[](Index index) const { return items_[index]; }

    T& edit(Index index) {
        if (!edited_.empty() && index - edited_.back().first <= edited_.back().count)
            edited_.back().count = std::max(edited_.back().count, index - edited_.back().first + 1);
        else
            edited_.push_back({index, 1});
        return items_[index];
    }

    bool has_room(std::size_t count) const {
        return std::ranges::any_of(free_, [&](Span part) { return part.count >= count; });
    }

    /// Adds free places at the end.
    void extend(std::size_t count) {
        items_.resize(items_.size() + count);
        give_back({static_cast<Index>(items_.size() - count), static_cast<Index>(count)});
        has_grown_ = true;
    }

    /// The first free part that is large enough, else a new one at the end.
    Span take(std::size_t wanted) {
        const auto count = static_cast<Index>(wanted);
        const auto free = std::ranges::find_if(free_, [&](Span part) { return part.count >= count; });
        if (free == free_.end()) {
            items_.resize(items_.size() + count);
            return {static_cast<Index>(items_.size()) - count, count};
        }
        const Span taken{free->first, count};
        *free = {free->first + count, free->count - count};
        if (free->count == 0)
            free_.erase(free);
        return taken;
    }

    void give_back(Span part) {
        if (part.count == 0)
            return;
        auto at = free_.insert(std::ranges::lower_bound(free_, part.first, {}, &Span::first), part);
        for (at -= at == free_.begin() ? 0 : 1; at + 1 != free_.end() && at->first <= part.first;) {
            if (at->first + at->count == at[1].first) {
                at->count += at[1].count;
                free_.erase(at + 1);
            } else {
                ++at;
            }
        }
    }

    bool has_edits() const { return has_grown_ || !edited_.empty(); }
    Edited<T> edits() const { return {all(), edited_}; }
    void forget_edits() {
        edited_.clear();
        has_grown_ = false;
    }

private:
    GrowingArray<T> items_;
    bool has_grown_ = false;
    std::vector<Span> free_; ///< sorted, and apart
    std::vector<Span> edited_;
};

} // namespace roadloom::traffic
