#include "service/instruments/lsl_inlets.hpp"

#include "base/text.hpp"
#include "service/instruments/lsl_samples.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

constexpr double required_stream_wait = 2; // s, for a device that has just been switched on

} // namespace

LslInlets::LslInlets(Session& session, bool has_person, std::set<std::string> left_out)
    : session_(session), has_person_(has_person), left_out_(std::move(left_out)) {
    session_.add_listener(*this);
}

LslInlets::~LslInlets() {
    session_.remove_listener(*this);
}

void LslInlets::laid_out(const Run& run) {
    const Protocol& protocol = run.drive().network().protocol;
    std::vector<WantedStream> wanted;
    for (const Stream& stream : protocol.streams)
        if (!left_out_.contains(stream.name))
            wanted.push_back({stream.name, stream.lsl_name, stream.lsl_type, channels_needed(protocol, stream)});
    inlets_.remove_if([&](const LslInlet& inlet) { return std::erase(wanted, inlet.wanted()) == 0; });
    for (WantedStream& each : wanted)
        inlets_.emplace_back(session_, std::move(each));
}

void LslInlets::starting(const Run& run) {
    laid_out(run); // an edit may have changed them since
    const Clock::time_point now = Clock::now();
    const std::vector<Stream>& streams = run.drive().network().protocol.streams;
    std::vector<Diagnostic> faults;
    for (LslInlet& inlet : inlets_) {
        const Stream& stream = *std::ranges::find(streams, inlet.wanted().name, &Stream::name);
        const bool is_needed = has_person_ && stream.is_required;
        const std::string trouble = inlet.await(now + clock_time(is_needed ? required_stream_wait : 0));
        if (is_needed && !trouble.empty())
            add_error(faults, stream.source,
                      fmt::format("the drive cannot start without the stream {}, unless that has 'required: false'. "
                                  "It {}",
                                  in_quotes(stream.name), trouble));
    }
    if (!faults.empty())
        throw InputError(std::move(faults));
}

} // namespace roadloom
