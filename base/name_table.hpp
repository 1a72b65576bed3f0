#pragma once

#include "base/diagnostic.hpp"

#include <map>

namespace roadloom {

/// A value with the place where it was written.
template <typename T>
struct Given {
    T value{};
    Source source;
};

template <typename T>
std::vector<T> values_of(const std::vector<Given<T>>& given) {
    std::vector<T> values;
    values.reserve(given.size());
    for (const Given<T>& each : given)
        values.push_back(each.value);
    return values;
}

/// Names of one kind of thing, numbered in the order in which they were added.
class NameTable {
public:
    /// `noun` is what messages call one of the things.
    explicit NameTable(std::string noun) : noun_(std::move(noun)) {}

    /// A name that is added twice keeps its first number, and uses up another.
    void add(const std::string& name);
    /// The same for a name that matches in any letter case, unless another matches exactly.
    void add_keyword(const std::string& name);
    /// Says that a fault, which is reported already, has left names out. An unknown name is then no further error.
    void set_incomplete() { complete_ = false; }
    bool is_complete() const { return complete_; }

    const std::vector<std::string>& names() const { return names_; }
    std::optional<std::size_t> find(std::string_view name) const;

    /// The same, but an unknown name is an error about `key`. An empty name stands for one that could not be read.
    std::optional<std::size_t> resolve(const Given<std::string>& name, std::string_view key,
                                       std::vector<Diagnostic>& diagnostics) const;

    /// As spelling_hint. Each hint searches all names, so a flood of diagnostics among very many names gets none.
    std::string hint(std::string_view name, const std::vector<Diagnostic>& diagnostics) const;

private:
    std::string noun_;
    std::vector<std::string> names_;
    std::map<std::string, std::size_t, std::less<>> numbers_;
    std::map<std::string, std::size_t, std::less<>> keywords_; ///< in lower case
    bool complete_ = true;
};

} // namespace roadloom
