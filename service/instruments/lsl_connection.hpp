// The streams that are on the network, and the samples of one of them.
#pragma once

#include "service/instruments/lsl_library.hpp"

#include <stop_token>

namespace roadloom {

/// A stream that some program offers.
struct LslOffer {
    std::string name;
    std::string type;
    std::string host;
    std::string source; ///< the device, if the program names it
    std::string uid;    ///< new each time that it is offered
    std::size_t channels = 0;
    double rate = 0; ///< Hz; 0 where it is irregular
    std::int32_t format = 0;
    std::shared_ptr<LslLibrary::Info> info;
};

/// Keeps asking the network. It lists all streams, so that no name has to be put into a query.
class LslDirectory {
public:
    /// Throws InputError where the library or the network cannot be had.
    LslDirectory();

    /// By name, host and source. One that has gone stays among them for some seconds.
    std::vector<LslOffer> offers() const;

private:
    const LslLibrary& lsl_;
    LslHandle<LslLibrary::Resolver> resolver_;
};

struct LslSample {
    Clock::time_point taken; ///< by this computer's clock
    std::vector<double> values;
    std::string text;
};

class LslConnection {
public:
    explicit LslConnection(LslOffer offer);

    /// Compares the two computers' clocks, and subscribes. It takes most of a second. False where there is no answer.
    bool open(const std::stop_token& stop);
    /// All that have come, after a short wait for the first.
    std::vector<LslSample> pull();

    const LslOffer& offer() const { return offer_; }
    bool is_lost() const { return is_lost_; }
    /// Whether its stamps are far from its computer's clock, so that they count from a sample's arrival.
    bool has_foreign_clock() const { return shift_ != 0; }

private:
    std::optional<LslSample> pull_one(double timeout);
    double pull_texts(LslSample& sample, double timeout, std::int32_t& error);
    Clock::time_point moment_of(double stamp);

    const LslLibrary& lsl_;
    LslOffer offer_;
    LslHandle<LslLibrary::Inlet> inlet_;
    double correction_ = 0; // s from its computer's clock to ours
    double shift_ = 0;      // s from its stamps to its computer's clock
    bool has_sample_ = false;
    bool is_lost_ = false;
};

} // namespace roadloom
