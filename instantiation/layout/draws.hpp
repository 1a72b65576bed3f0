#pragma once

#include "base/key.hpp"

#include <deque>
#include <map>

namespace roadloom {

/// Which draw of its random stretches a piece has, by its chain. It is the first, unless that led to a closure.
class Draws {
public:
    /// The draws that are tried before the first is taken after all.
    static constexpr std::uint64_t most = 8;

    Key road_key(Key chain) const {
        const auto found = tries_.find(chain.bits());
        return key_of(chain, found != tries_.end() ? found->second.taken : 0);
    }

    /// Moves on to the next draw whose road key suits. Returns false, and keeps the present one, where none is left.
    template <typename Suits>
    bool advance(Key chain, const Suits& suits) {
        Tries& tries = tries_of(chain);
        while (tries.made < most) {
            if (const std::uint64_t number = ++tries.made % most; suits(key_of(chain, number))) {
                tries.taken = number;
                return true;
            }
        }
        return false;
    }

private:
    struct Tries {
        std::uint64_t made = 0;
        std::uint64_t taken = 0; ///< the number of the draw
    };

    static constexpr std::size_t capacity = 10000; // the oldest are forgotten, so that a drive is endless

    static Key key_of(Key chain, std::uint64_t number) { return number == 0 ? chain : chain.with("draw").with(number); }

    Tries& tries_of(Key chain) {
        if (!tries_.contains(chain.bits()))
            chains_.push_back(chain);
        if (chains_.size() > capacity) {
            tries_.erase(chains_.front().bits());
            chains_.pop_front();
        }
        return tries_[chain.bits()];
    }

    std::map<std::uint64_t, Tries> tries_;
    std::deque<Key> chains_; // oldest first
};

} // namespace roadloom
