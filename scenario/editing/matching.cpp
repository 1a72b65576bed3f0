#include "scenario/editing/matching.hpp"

#include "base/assert.hpp"

#include <algorithm>
#include <map>

namespace roadloom::editing {
namespace {

constexpr std::size_t most_pairs = 4096; ///< of entries that align() compares at once; it halves longer lists
/// A new key with a value this similar to a removed one's counts as renamed, and keeps its comments.
constexpr double similarity_of_renamed = 0.5;
/// Similarities are summed as whole numbers of these steps, so that equal sums compare equal.
constexpr double similarity_steps = 1000;

class Matcher {
public:
    Matcher(std::span<const YamlChild> old, std::span<const YamlChild> wanted) : old_(old), successors_(old.size()) {
        matches_.reserve(wanted.size());
        for (const YamlChild& child : wanted)
            matches_.push_back({child});
    }

    std::vector<Match> items() {
        const auto link_if_equal = [&](std::size_t old, std::size_t wanted) {
            const bool equal = same_tree(*old_[old].value, *matches_[wanted].wanted.value);
            if (equal)
                link(old, wanted);
            return equal;
        };
        // Most edits leave both ends alone, and align() is exact only for short lists.
        std::size_t first = 0;
        while (first < old_.size() && first < matches_.size() && link_if_equal(first, first))
            ++first;
        for (std::size_t old = old_.size(), wanted = matches_.size(); old > first && wanted > first;)
            if (!link_if_equal(--old, --wanted))
                break;
        link_in_place([](const YamlNode& value) { return Features{hash_of_tree(value)}; }, 1);
        link_moved();
        link_in_place([](const YamlNode& value) { return features_of(value, true); }, 0);
        return std::move(matches_);
    }

    std::vector<Match> keys() {
        std::multimap<std::string_view, std::size_t> places;
        for (std::size_t index = 0; index < old_.size(); ++index)
            places.emplace(old_[index].key->text, index);
        for (std::size_t index = 0; index < matches_.size(); ++index) {
            const std::string& key = matches_[index].wanted.key->text;
            if (const auto found = places.lower_bound(key); found != places.end() && found->first == key) {
                link(found->second, index);
                places.erase(found);
            }
        }
        link_moved(); // a patch renames a key by removing it and adding another at the end
        link_in_place([](const YamlNode& value) { return features_of(value, false); }, similarity_of_renamed);

        std::vector<Match> ordered;
        const auto add_new_from = [&](std::size_t index) {
            for (; index < matches_.size() && !matches_[index].old; ++index)
                ordered.push_back(matches_[index]);
        };
        add_new_from(0);
        for (const std::optional<std::size_t>& successor : successors_) {
            if (successor) {
                matches_[*successor].moved = false;
                ordered.push_back(matches_[*successor]);
                add_new_from(*successor + 1);
            }
        }
        ROADLOOM_ASSERT(ordered.size() == matches_.size());
        return ordered;
    }

private:
    struct Unmatched {
        std::size_t index = 0;
        Features features;
    };

    void link(std::size_t old, std::size_t wanted) {
        ROADLOOM_ASSERT(!matches_[wanted].old && !successors_[old]);
        matches_[wanted].old = old;
        successors_[old] = wanted;
    }

    void link_moved() {
        std::multimap<std::uint64_t, std::size_t> unmatched;
        for (std::size_t index = 0; index < old_.size(); ++index)
            if (!successors_[index])
                unmatched.emplace(hash_of_tree(*old_[index].value), index);
        for (std::size_t index = 0; index < matches_.size(); ++index) {
            if (matches_[index].old)
                continue;
            if (const auto [twin, end] = unmatched.equal_range(hash_of_tree(*matches_[index].wanted.value));
                twin != end) {
                link(twin->second, index);
                matches_[index].moved = true;
                unmatched.erase(twin);
            }
        }
    }

    /// Entries are in the same place if they follow the same entry that stays.
    void link_in_place(Features (*features)(const YamlNode&), double least_similarity) {
        std::map<std::optional<std::size_t>, std::pair<std::vector<Unmatched>, std::vector<Unmatched>>> places;
        std::optional<std::size_t> place;
        for (std::size_t index = 0; index < old_.size(); ++index) {
            if (!successors_[index])
                places[place].first.push_back({index, features(*old_[index].value)});
            else if (matches_[*successors_[index]].stays())
                place = index;
        }
        place.reset();
        for (std::size_t index = 0; index < matches_.size(); ++index) {
            if (!matches_[index].old)
                places[place].second.push_back({index, features(*matches_[index].wanted.value)});
            else if (matches_[index].stays())
                place = matches_[index].old;
        }
        for (const auto& [after, unmatched] : places)
            align(unmatched.first, unmatched.second, least_similarity);
    }

    /// Links the pairs that keep their order and are most alike in sum.
    void align(std::span<const Unmatched> old, std::span<const Unmatched> wanted, double least_similarity) {
        if (old.size() * wanted.size() > most_pairs && old.size() > 1 && wanted.size() > 1) {
            align(old.first(old.size() / 2), wanted.first(wanted.size() / 2), least_similarity);
            align(old.subspan(old.size() / 2), wanted.subspan(wanted.size() / 2), least_similarity);
            return;
        }
        const auto gain = [&](std::size_t i, std::size_t j) {
            const double alike = similarity(old[i].features, wanted[j].features);
            return alike < least_similarity ? -1 : 1 + static_cast<long>(similarity_steps * alike);
        };
        std::vector best(old.size() + 1, std::vector<long>(wanted.size() + 1));
        for (std::size_t i = old.size(); i-- > 0;)
            for (std::size_t j = wanted.size(); j-- > 0;)
                best[i][j] = std::max({best[i + 1][j], best[i][j + 1], best[i + 1][j + 1] + gain(i, j)});
        for (std::size_t i = 0, j = 0; i < old.size() && j < wanted.size();) {
            if (best[i][j] == best[i + 1][j + 1] + gain(i, j))
                link(old[i++].index, wanted[j++].index);
            else if (best[i][j] == best[i + 1][j])
                ++i;
            else
                ++j;
        }
    }

    std::span<const YamlChild> old_;
    std::vector<std::optional<std::size_t>> successors_; ///< for each old entry, the wanted one that continues it
    std::vector<Match> matches_;                         ///< in the wanted order
};

} // namespace

std::vector<Match> match_items(std::span<const YamlChild> old, std::span<const YamlChild> wanted) {
    return Matcher(old, wanted).items();
}

std::vector<Match> match_keys(std::span<const YamlChild> old, std::span<const YamlChild> wanted) {
    return Matcher(old, wanted).keys();
}

} // namespace roadloom::editing
