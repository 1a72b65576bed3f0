// A run's measures: whole, by node, and by marked stretch. docs/analysis.md defines them.
#pragma once

#include "records/analysis/trace.hpp"

namespace roadloom {

struct MeasureName {
    std::string_view name;
    std::string_view unit;
    std::string_view words;
};

inline constexpr std::array<MeasureName, 17> measure_names{{{"duration", "s", "Duration"},
                                                            {"distance", "m", "Distance"},
                                                            {"mean_speed", "m/s", "Mean speed"},
                                                            {"sd_speed", "m/s", "SD of speed"},
                                                            {"sdlp", "m", "SDLP"},
                                                            {"reversal_rate", "1/min", "Steering reversals"},
                                                            {"mean_headway", "s", "Mean headway"},
                                                            {"median_headway", "s", "Median headway"},
                                                            {"min_headway", "s", "Least headway"},
                                                            {"min_ttc", "s", "Least time to collision"},
                                                            {"min_tlc", "s", "Least time to line crossing"},
                                                            {"lane_departures", "", "Lane departures"},
                                                            {"collisions", "", "Collisions"},
                                                            {"reaction_time", "s", "Mean reaction time"},
                                                            {"reactions", "", "Reactions"},
                                                            {"missed_reactions", "", "Missed reactions"},
                                                            {"missed_events", "", "Events not played"}}};

struct Figures {
    RunId run = 0;
    std::uint64_t participant = 0;
    std::string driver;    ///< as in Trace
    std::string by;        ///< "run", "node" or "mark"
    std::string condition; ///< the node's or the mark's name
    std::array<std::optional<double>, measure_names.size()> values;
    std::map<std::string, double> variables; ///< of a whole run: their last values
};

std::vector<Figures> figures_of(const Trace& trace);

/// Tidy: one row for each value, without those that are undefined.
Json json_of(std::span<const Figures> figures);
std::string figures_csv(std::span<const Figures> figures);

} // namespace roadloom
