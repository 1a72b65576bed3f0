// One of a scenario's streams: a thread finds it, hands its samples to the session, and tells of trouble.
#pragma once

#include "service/instruments/lsl_connection.hpp"
#include "service/session/session.hpp"

#include <condition_variable>
#include <set>
#include <thread>

namespace roadloom {

struct WantedStream {
    std::string name; ///< the scenario's
    std::string lsl_name;
    std::string lsl_type;
    std::size_t channels = 0; ///< at least

    friend bool operator==(const WantedStream&, const WantedStream&) = default;
};

class LslInlet {
public:
    LslInlet(Session& session, WantedStream wanted);

    const WantedStream& wanted() const { return wanted_; }
    /// Waits until it works, or until both the first search and `deadline` are over. Returns why it does not work, as
    /// in "is silent", or nothing.
    std::string await(Clock::time_point deadline);

private:
    void follow(const std::stop_token& stop);
    void review(const std::vector<LslOffer>& offers, const std::stop_token& stop);
    void connect(const std::vector<LslOffer>& offers, const std::stop_token& stop);
    void take_samples();
    bool matches(const LslOffer& offer) const;
    bool is_worth_trying(const LslOffer& offer) const;
    std::string objection_to(const LslOffer& offer) const;
    std::string absence_among(const std::vector<LslOffer>& offers) const;
    std::string fault_of_connection(const std::vector<LslOffer>& offers) const;
    void tell_of_others(const std::vector<LslOffer>& offers);
    void set_trouble(const std::string& trouble);
    void tell(const std::string& start, const std::string& words);

    Session& session_;
    const WantedStream wanted_;

    // The thread's own.
    std::optional<LslConnection> connection_;

    std::optional<LslOffer> last_used_;
    std::map<std::string, Clock::time_point> failed_; // by uid: when it was last lost, or did not answer
    std::set<std::string> rivals_;                    // the sources that matched beside the one in use
    Clock::time_point heard_at_;
    bool has_heard_ = false;
    bool has_told_of_clock_ = false;
    std::string told_trouble_;
    std::uint64_t told_drive_ = 0;
    std::string told_others_;

    std::mutex mutex_;
    std::condition_variable changed_;
    std::string trouble_ = "has not answered yet";
    Clock::time_point search_ends_; // until then it is no news that it is missing

    std::jthread thread_;
};

} // namespace roadloom
