#include "service/instruments/lsl_outlets.hpp"

#include "base/text.hpp"

#include <unistd.h>

#include <thread>

namespace roadloom {
namespace {

constexpr std::chrono::milliseconds outlet_linger(500); // the library drops what it has not sent when an outlet goes

struct OutletChannel {
    const char* label;
    const char* unit;
    double (*value)(const PublishedState&);
};

/// As CHANNELS in the Python package's lsl.py.
constexpr std::array<OutletChannel, 9> outlet_channels{{
    {"time", "s", [](const PublishedState& at) { return at.frame->time; }},
    {"x", "m", [](const PublishedState& at) { return at.frame->driver.position.x; }},
    {"y", "m", [](const PublishedState& at) { return at.frame->driver.position.y; }},
    {"heading", "rad", [](const PublishedState& at) { return at.frame->driver.heading; }},
    {"speed", "m/s", [](const PublishedState& at) { return at.frame->driver.speed; }},
    {"lane_offset", "m", [](const PublishedState& at) { return at.lane_offset; }},
    {"steering_wheel", "rad", [](const PublishedState& at) { return at.frame->driver.steering_wheel; }},
    {"throttle", "", [](const PublishedState& at) { return at.frame->controls.throttle; }},
    {"brake", "", [](const PublishedState& at) { return at.frame->controls.brake; }},
}};

/// By it a recorder finds the stream again after a restart, and does not take another simulator's.
std::string outlet_source(const std::string& name) {
    std::array<char, 256> host{};
    gethostname(host.data(), host.size() - 1);
    return name + "@" + host.data();
}

/// Without channels, it has one of text.
LslHandle<LslLibrary::Outlet> open_outlet(const LslLibrary& lsl, const std::string& name, const char* type, double rate,
                                          std::span<const OutletChannel> channels) {
    const LslHandle<LslLibrary::Info> info(
        lsl.create_streaminfo(name.c_str(), type, std::max(1, static_cast<std::int32_t>(channels.size())), rate,
                              channels.empty() ? LslLibrary::string_format : LslLibrary::double_format,
                              outlet_source(name).c_str()),
        lsl.destroy_streaminfo);
    if (info && !channels.empty()) {
        LslLibrary::Element* all = lsl.append_child(lsl.get_desc(info.get()), "channels");
        for (const OutletChannel& channel : channels) {
            LslLibrary::Element* each = lsl.append_child(all, "channel");
            lsl.append_child_value(each, "label", channel.label);
            lsl.append_child_value(each, "unit", channel.unit);
        }
    }
    LslHandle<LslLibrary::Outlet> outlet(info ? lsl.create_outlet(info.get(), 0, lsl_buffer_time) : nullptr,
                                         lsl.destroy_outlet);
    if (!outlet)
        throw InputError("Lab Streaming Layer cannot offer the stream " + in_quotes(name));
    return outlet;
}

} // namespace

LslOutlets::LslOutlets(Session& session, const std::string& name)
    : session_(session), lsl_(lsl_library()),
      steps_(open_outlet(lsl_, name, "Driving", session.published()->drive->rate, outlet_channels)),
      events_(open_outlet(lsl_, name + " events", "Markers", LslLibrary::irregular_rate, {})),
      last_sent_(session.log().last_id()) {
    session_.add_listener(*this);
}

LslOutlets::~LslOutlets() {
    session_.remove_listener(*this);
    if (lsl_.have_consumers(steps_.get()) != 0 || lsl_.have_consumers(events_.get()) != 0)
        std::this_thread::sleep_for(outlet_linger);
}

// A listener may read the published state and the log, as they have locks of their own.
void LslOutlets::stepped(const Frame& /*frame*/) {
    send_events();
    const std::shared_ptr<const PublishedState> published = session_.published();
    std::array<double, outlet_channels.size()> values{};
    std::ranges::transform(outlet_channels, values.begin(), [&](const auto& each) { return each.value(*published); });
    lsl_.push_sample_dt(steps_.get(), values.data(), lsl_.stamp_of(published->stepped_at));
}

void LslOutlets::send_events() {
    const double stamp = lsl_.stamp_of(session_.published()->stepped_at);
    for (const auto& [id, json] : session_.log().after(last_sent_)) {
        const char* text = json->c_str();
        lsl_.push_sample_strt(events_.get(), &text, stamp);
        last_sent_ = id;
    }
}

} // namespace roadloom
