// A run's measures: whole, by node, and by marked stretch. docs/analysis.md defines them.
#pragma once

#include "records/analysis/trace.hpp"

namespace roadloom {

struct ConditionMeasures {
    RunId run = 0;
    std::uint64_t participant = 0;
    std::string driver;           ///< as in Trace
    std::string by;               ///< "run", "node" or "mark"
    std::string condition;        ///< the node's or the mark's name
    Fields measures;              ///< the same ones for each condition; their meanings are the report's headings
    std::string participant_text; ///< such as "P07"
    bool is_excluded = false;
    std::map<std::string, double> variables; ///< of a whole run: their last values

    /// Nothing where that measure is undefined.
    std::optional<double> value(std::size_t index) const {
        const FieldValue found = measures.at(index).get();
        return std::holds_alternative<double>(found) ? std::optional(std::get<double>(found)) : std::nullopt;
    }
};

std::vector<ConditionMeasures> measures_of(const Trace& trace);

/// Tidy: one row for each value, without those that are undefined.
Json json_of(std::span<const ConditionMeasures> conditions);
std::string measures_csv(std::span<const ConditionMeasures> conditions);

} // namespace roadloom
