// Drives by simulated participants, to find a design's faults before people do.
#pragma once

#include "experiment/run.hpp"

namespace roadloom {

/// s after which a drive with no limit of its own counts as one that never ends.
inline constexpr double longest_rehearsal = 7200;

/// Something that went wrong in a drive. Equal ones in several drives are one finding.
struct Finding {
    std::string kind; ///< "conflict", "dead_end", "never_ends", "missed_event", "deviation" or "error"
    std::string node;
    std::string reason;

    friend auto operator<=>(const Finding&, const Finding&) = default; // NOLINT(modernize-use-nullptr): a false alarm
};

/// One participant's drive.
struct RehearsedDrive {
    std::uint64_t participant = 0;
    std::string ended;
    double seconds = 0;
    double distance = 0; ///< m
    std::map<std::string, std::size_t> visits;
    std::map<std::pair<std::string, std::string>, std::size_t> passages; ///< by the ports that were left and entered
    std::map<std::string, std::size_t> marks;
    std::map<Finding, double> findings; ///< with the time of the first, s
    std::size_t collisions = 0;
    std::string group;                            ///< as cell_text gives it
    std::map<int, std::string> cells;             ///< of the main trials, by place
    std::map<std::string, std::size_t> responses; ///< by task
    std::map<std::string, std::size_t> answers;   ///< by scale
    std::size_t obstacle_collisions = 0;
};

/// The options name the participant. It stops early once `goes_on` says no.
RehearsedDrive rehearse_one(const std::shared_ptr<const Network>& network, RunOptions options,
                            const std::function<bool()>& goes_on = nullptr);

/// Those of `count` participants from the options' on, on so many threads, or 0 for all cores. The result does not
/// depend on them. `progress` is told how many are done, on the caller's thread, and returns whether to go on.
std::vector<RehearsedDrive> rehearse(const std::shared_ptr<const Network>& network, const RunOptions& options,
                                     std::size_t count, unsigned threads,
                                     const std::function<bool(std::size_t)>& progress);

/// The ports whose own entry has a choice, each with its alternatives, as "node.PORT".
std::vector<std::pair<std::string, std::vector<std::string>>> choosing_ports(const Network& network);

} // namespace roadloom
