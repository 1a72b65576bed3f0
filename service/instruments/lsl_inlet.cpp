#include "service/instruments/lsl_inlet.hpp"

#include "base/text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace roadloom {
namespace {

constexpr double first_search_time = 5;                        // s
constexpr double inlet_retry_time = 1;                         // s between two tries of one that does not answer
constexpr double longest_stream_silence = 2;                   // s, of a regular stream
constexpr double most_missed_samples = 5;                      // of one that is so slow that they take longer
constexpr std::chrono::milliseconds inlet_review_interval(50); // between two looks at what is offered
constexpr std::size_t most_offers_named = 8;                   // in a message

std::string words_for(const LslOffer& offer) {
    return fmt::format("{} of type {} on {}{}", in_quotes(offer.name), in_quotes(offer.type), in_quotes(offer.host),
                       offer.source.empty() ? "" : " (source " + in_quotes(offer.source) + ")");
}

std::string words_for(const std::vector<LslOffer>& offers) {
    std::vector<std::string> words;
    for (const LslOffer& offer : std::span(offers).first(std::min(offers.size(), most_offers_named)))
        words.push_back(words_for(offer));
    return fmt::format("{}{}", fmt::join(words, ", "), offers.size() > words.size() ? " and more" : "");
}

std::string words_for(const WantedStream& wanted) {
    return fmt::format("{}{}{}", wanted.lsl_name.empty() ? "" : "the name " + in_quotes(wanted.lsl_name),
                       wanted.lsl_name.empty() || wanted.lsl_type.empty() ? "" : " and ",
                       wanted.lsl_type.empty() ? "" : "the type " + in_quotes(wanted.lsl_type));
}

} // namespace

LslInlet::LslInlet(Session& session, WantedStream wanted)
    : session_(session), wanted_(std::move(wanted)), search_ends_(Clock::now() + clock_time(first_search_time)),
      thread_([this](const std::stop_token& stop) { follow(stop); }) {}

std::string LslInlet::await(Clock::time_point deadline) {
    std::unique_lock lock(mutex_);
    while (!trouble_.empty() && Clock::now() < std::max(deadline, search_ends_))
        changed_.wait_until(lock, Clock::time_point(std::max(deadline, search_ends_)));
    return trouble_;
}

void LslInlet::follow(const std::stop_token& stop) {
    try {
        const LslDirectory directory;
        while (!stop.stop_requested()) {
            review(directory.offers(), stop);
            const Clock::time_point due = Clock::now() + inlet_review_interval;
            while (connection_ && !connection_->is_lost() && Clock::now() < due)
                take_samples();
            std::this_thread::sleep_until(due);
        }
    } catch (const std::exception& error) {
        {
            const std::lock_guard lock(mutex_);
            search_ends_ = {};
        }
        const auto* bad_input = dynamic_cast<const InputError*>(&error);
        set_trouble("cannot be read: " +
                    (bad_input != nullptr ? bad_input->diagnostics().front().message : std::string(error.what())));
    }
}

void LslInlet::review(const std::vector<LslOffer>& offers, const std::stop_token& stop) {
    if (connection_ && connection_->is_lost()) {
        failed_[connection_->offer().uid] = Clock::now();
        connection_.reset();
        set_trouble(absence_among(offers));
    }
    if (!connection_) {
        connect(offers, stop);
        if (!connection_ && !stop.stop_requested())
            set_trouble(absence_among(offers));
    } else if (const std::string fault = fault_of_connection(offers); !fault.empty()) {
        set_trouble(fault);
        connect(offers, stop); // without another it is kept, as a network that comes back brings the samples between
    } else {
        tell_of_others(offers);
        if (has_heard_ || connection_->offer().rate <= 0)
            set_trouble("");
    }
}

void LslInlet::connect(const std::vector<LslOffer>& offers, const std::stop_token& stop) {
    for (const LslOffer& offer : offers) {
        if (!is_worth_trying(offer))
            continue;
        LslConnection connection(offer);
        if (!connection.open(stop)) {
            failed_[offer.uid] = Clock::now();
            continue;
        }
        if (connection_)
            failed_[connection_->offer().uid] = Clock::now();
        failed_.erase(offer.uid);
        connection_.emplace(std::move(connection));
        last_used_ = offer;
        heard_at_ = Clock::now();
        has_heard_ = has_told_of_clock_ = false;
        return;
    }
}

void LslInlet::take_samples() {
    std::vector<LslSample> pulled = connection_->pull();

    if (pulled.empty())
        return;
    std::vector<StreamSample> samples;
    samples.reserve(pulled.size());
    for (LslSample& each : pulled)
        samples.push_back(
            {wanted_.name, session_.drive_time(each.taken), std::move(each.values), std::move(each.text)});
    session_.add_samples(std::move(samples));
    heard_at_ = Clock::now();
    has_heard_ = true;
    if (connection_->has_foreign_clock() && !std::exchange(has_told_of_clock_, true))
        tell("warning: the", "has time stamps that are not by Lab Streaming Layer's clock, so they count from the "
                             "arrival of a sample, and may be late or drift");
}

bool LslInlet::matches(const LslOffer& offer) const {
    return (wanted_.lsl_name.empty() || offer.name == wanted_.lsl_name) &&
           (wanted_.lsl_type.empty() || lower_case(offer.type) == lower_case(wanted_.lsl_type));
}

bool LslInlet::is_worth_trying(const LslOffer& offer) const {
    if (!matches(offer) || !objection_to(offer).empty())
        return false;
    const auto failure = failed_.find(offer.uid);
    if (connection_) // two that are both silent must not take turns
        return failure == failed_.end() && offer.uid != connection_->offer().uid;
    return failure == failed_.end() || seconds_between(failure->second, Clock::now()) >= inlet_retry_time;
}

std::string LslInlet::objection_to(const LslOffer& offer) const {
    // It may be on another person. Some programs draw a new source each time, so only a known rival's tells.
    if (last_used_ && is_under_way(session_.published()->phase) &&
        (offer.name != last_used_->name || offer.host != last_used_->host || rivals_.contains(offer.source)))
        return fmt::format("does not change to another device during a drive, such as {}", words_for(offer));
    if (offer.channels < wanted_.channels)
        return fmt::format("needs {} channels, but {} has {}", wanted_.channels, words_for(offer), offer.channels);
    return {};
}

std::string LslInlet::absence_among(const std::vector<LslOffer>& offers) const {
    for (const LslOffer& offer : offers)
        if (const std::string objection = matches(offer) ? objection_to(offer) : ""; !objection.empty())
            return (last_used_ ? "is lost, and " : "") + objection;
    if (last_used_)
        return "is lost";
    for (const LslOffer& offer : offers)
        if (matches(offer))
            return fmt::format("is offered as {}, which does not answer; is a firewall between?", words_for(offer));
    return fmt::format("is missing: nothing on the network has {}{}", words_for(wanted_),
                       offers.empty() ? "" : "; there is " + words_for(offers));
}

std::string LslInlet::fault_of_connection(const std::vector<LslOffer>& offers) const {
    const LslOffer& own = connection_->offer();
    const double silence = seconds_between(heard_at_, Clock::now());
    if (silence < longest_stream_silence)
        return {};
    if (own.rate > 0)
        return silence * own.rate > most_missed_samples ? "is silent" : "";
    return std::ranges::count(offers, own.uid, &LslOffer::uid) == 0 ? "is lost" : "";
}

void LslInlet::tell_of_others(const std::vector<LslOffer>& offers) {
    const LslOffer& own = connection_->offer();
    std::vector<LslOffer> others;
    std::ranges::copy_if(offers, std::back_inserter(others), [&](const LslOffer& offer) {
        return matches(offer) && offer.channels >= wanted_.channels && offer.uid != own.uid &&
               !failed_.contains(offer.uid);
    });
    for (const LslOffer& other : others)
        rivals_.insert(other.source);
    rivals_.erase(own.source);
    if (const std::string words = words_for(others); !others.empty() && std::exchange(told_others_, words) != words)
        tell("warning: the", fmt::format("has several matches: {} is taken, and not {}", words_for(own), words));
}

void LslInlet::set_trouble(const std::string& trouble) {
    const std::uint64_t drive = session_.published()->drive->number;
    // Only this thread changes the two members, so it reads them without the lock.
    const bool is_news = trouble.empty() ? !trouble_.empty()
                                         : (last_used_ || Clock::now() >= search_ends_) &&
                                               (trouble != told_trouble_ || drive != told_drive_);
    if (is_news) {
        told_trouble_ = trouble;
        told_drive_ = drive;
        const std::string name = "the stream " + in_quotes(wanted_.name);
        session_.set_trouble(name, trouble.empty() ? "" : name + " gave no samples");
        if (trouble.empty())
            tell("The", fmt::format("comes from {}.", words_for(connection_->offer())));
        else
            tell("warning: the", trouble);
    }
    const std::lock_guard lock(mutex_);
    trouble_ = trouble;
    changed_.notify_all();
}

void LslInlet::tell(const std::string& start, const std::string& words) {
    session_.notice(fmt::format("{} stream {} {}", start, in_quotes(wanted_.name), words));
}

} // namespace roadloom
