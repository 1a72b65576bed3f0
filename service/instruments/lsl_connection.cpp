#include "service/instruments/lsl_connection.hpp"

#include "records/formats/json.hpp"
#include "service/instruments/lsl_samples.hpp"

#include <charconv>

namespace roadloom {
namespace {

constexpr double offer_memory = 5;          // s for which a stream that no longer answers is listed
constexpr std::uint32_t most_offers = 1024; // on a network
constexpr double lsl_call_time = 0.05;      // s for which a call may block, so that the thread can be stopped
constexpr double lsl_answer_time = 4;       // s
constexpr double greatest_stamp_error = 5;  // s by which a stamp may lie ahead, or a first one behind
constexpr std::size_t most_pulled = 4096;   // samples at once

LslOffer offer_of(const LslLibrary& lsl, LslLibrary::Info* info) {
    return {.name = lsl.get_name(info),
            .type = lsl.get_type(info),
            .host = lsl.get_hostname(info),
            .source = lsl.get_source_id(info),
            .uid = lsl.get_uid(info),
            .channels = static_cast<std::size_t>(std::max(0, lsl.get_channel_count(info))),
            .rate = lsl.get_nominal_srate(info),
            .format = lsl.get_channel_format(info),
            .info = {info, lsl.destroy_streaminfo}};
}

/// Calls again for as long as it times out.
bool is_answered(const std::stop_token& stop, const std::function<void(std::int32_t& error)>& call) {
    const Clock::time_point deadline = Clock::now() + clock_time(lsl_answer_time);
    std::int32_t error = LslLibrary::timeout_error;
    while (error == LslLibrary::timeout_error && Clock::now() < deadline && !stop.stop_requested()) {
        error = 0;
        call(error);
    }
    return error == 0;
}

/// 0.1 for a float's 0.100000001490116. It is the same float, and takes half the room in a study.
double shortest_like_float(double value) {
    std::array<char, 32> digits{};
    const char* end = std::to_chars(digits.data(), digits.data() + digits.size(), static_cast<float>(value)).ptr;
    std::from_chars(digits.data(), end, value);
    return value;
}

/// Bytes that are not UTF-8 would make the study unreadable to R and Python.
std::string as_valid_text(const char* bytes) {
    return Json::parse(to_text(Json(bytes))).get<std::string>();
}

} // namespace

LslDirectory::LslDirectory()
    : lsl_(lsl_library()), resolver_(lsl_.create_continuous_resolver(offer_memory), lsl_.destroy_continuous_resolver) {
    if (!resolver_)
        throw InputError("Lab Streaming Layer cannot search the network");
}

std::vector<LslOffer> LslDirectory::offers() const {
    std::vector<LslLibrary::Info*> found(most_offers);
    found.resize(
        static_cast<std::size_t>(std::max(0, lsl_.resolver_results(resolver_.get(), found.data(), most_offers))));
    std::vector<LslOffer> offers;
    offers.reserve(found.size());
    for (LslLibrary::Info* info : found)
        offers.push_back(offer_of(lsl_, info));
    std::ranges::sort(offers, {}, [](const LslOffer& each) { return std::tie(each.name, each.host, each.source); });
    return offers;
}

// The library must not recover a lost stream by itself, as it would do so silently.
LslConnection::LslConnection(LslOffer offer)
    : lsl_(lsl_library()), offer_(std::move(offer)),
      inlet_(lsl_.create_inlet(offer_.info.get(), lsl_buffer_time, 0, 0), lsl_.destroy_inlet) {}

bool LslConnection::open(const std::stop_token& stop) {
    const auto subscribe = [&](std::int32_t& error) { lsl_.open_stream(inlet_.get(), lsl_call_time, &error); };
    const auto compare_clocks = [&](std::int32_t& error) {
        correction_ = lsl_.time_correction(inlet_.get(), lsl_call_time, &error);
    };
    // In this order one that has gone fails at once, and samples are kept while the clocks are compared.
    return inlet_ && is_answered(stop, subscribe) && is_answered(stop, compare_clocks);
}

std::vector<LslSample> LslConnection::pull() {
    std::int32_t error = 0;
    if (const double correction = lsl_.time_correction(inlet_.get(), 0, &error); error == 0)
        correction_ = correction;
    std::vector<LslSample> samples;
    while (samples.size() < most_pulled) {
        std::optional<LslSample> sample = pull_one(samples.empty() ? lsl_call_time : 0);
        if (!sample)
            break;
        samples.push_back(std::move(*sample));
    }
    return samples;
}

std::optional<LslSample> LslConnection::pull_one(double timeout) {
    LslSample sample;
    std::int32_t error = 0;
    double stamp = 0;
    if (offer_.format == LslLibrary::string_format) {
        stamp = pull_texts(sample, timeout, error);
    } else {
        sample.values.resize(offer_.channels);
        stamp = lsl_.pull_sample_d(inlet_.get(), sample.values.data(), static_cast<std::int32_t>(offer_.channels),
                                   timeout, &error);
    }
    is_lost_ |= error != 0;
    if (error != 0 || stamp == 0)
        return std::nullopt;
    if (offer_.format == LslLibrary::float_format)
        std::ranges::transform(sample.values, sample.values.begin(), shortest_like_float);
    sample.taken = moment_of(stamp);
    return sample;
}

double LslConnection::pull_texts(LslSample& sample, double timeout, std::int32_t& error) {
    std::vector<char*> texts(offer_.channels);
    const double stamp =
        lsl_.pull_sample_str(inlet_.get(), texts.data(), static_cast<std::int32_t>(texts.size()), timeout, &error);
    if (error != 0)
        return 0;
    for (char*& text : texts)
        if (const LslHandle<char> owned(text, lsl_.destroy_string); owned) // also after a timeout
            sample.text += (&text == texts.data() ? "" : "\t") + as_valid_text(text);
    sample.values = numbers_in_marker(sample.text);
    return stamp;
}

Clock::time_point LslConnection::moment_of(double stamp) {
    const double now = lsl_.local_clock();
    if (!std::isfinite(stamp))
        return lsl_.moment_of(now);
    // Later samples may be old because the network has held them up.
    const Range likely_age{-greatest_stamp_error,
                           std::exchange(has_sample_, true) ? lsl_buffer_time : lsl_answer_time + greatest_stamp_error};
    const double age = now - (stamp + shift_ + correction_);
    if (likely_age.contains(age))
        return lsl_.moment_of(now - age);
    shift_ = now - correction_ - stamp;
    return lsl_.moment_of(now);
}

} // namespace roadloom
