#include "service/cli/box_setup.hpp"

#include "service/cli/flags.hpp"
#include "service/cli/press_file.hpp"
#include "service/instruments/button_box.hpp"
#include "service/instruments/scripted_presses.hpp"
#include "service/instruments/trigger_box.hpp"
#include "service/udp/udp_endpoint.hpp"

#include <fmt/ranges.h>

namespace roadloom {
namespace {

constexpr int usual_baud = 115200;
constexpr Range pulse_limits{0.001, 0.1}; // s

struct AttachedBoxes {
    std::optional<ScriptedPresses> script;
    std::optional<ButtonBox> buttons;
    std::optional<TriggerBox> triggers;
    std::optional<UdpEndpoint> udp;
};

CLI::Option* add_device_flag(Flags flags, const std::string& flag, const std::string& help, std::string& device) {
    return flags.text(flag, "DEVICE", help, [flag, &device](const std::string& given) {
        if (given.empty())
            throw CLI::ValidationError(flag, "it needs a serial port, such as /dev/ttyUSB0");
        device = given;
    });
}

CLI::Option* add_baud_flag(Flags flags, const std::string& flag, std::optional<int>& baud) {
    return flags.text(
        flag, "N", fmt::format("Its baud rate ({})", usual_baud), [flag, &baud](const std::string& given) {
            const std::vector<int> rates = baud_rates();
            const auto found = std::ranges::find(rates, given, [](int rate) { return std::to_string(rate); });
            if (found == rates.end())
                throw CLI::ValidationError(
                    flag, fmt::format("{} is not one of {}", in_quotes(given), fmt::join(rates, ", ")));
            baud = *found;
        });
}

bool is_one_device(const BoxArguments& arguments) {
    std::error_code ignored;
    const std::filesystem::path device = std::filesystem::canonical(arguments.button_box, ignored);
    return !device.empty() && device == std::filesystem::canonical(arguments.trigger_box, ignored);
}

/// Of the button box, and of the trigger box.
std::pair<int, int> settled_bauds(const BoxArguments& arguments) {
    if (!is_one_device(arguments))
        return {arguments.button_baud.value_or(usual_baud), arguments.trigger_baud.value_or(usual_baud)};
    const int baud = arguments.button_baud.value_or(arguments.trigger_baud.value_or(usual_baud));
    if (arguments.trigger_baud.value_or(baud) != baud)
        throw InputError("the button box and the trigger box are one device, which has only one baud rate");
    return {baud, baud};
}

} // namespace

void add_box_flags(Flags flags, BoxArguments& arguments) {
    flags.file("--presses", "Press buttons as a CSV file with time, button and value says", arguments.presses);
    flags.whole_number("--press-port", "Take presses at this UDP port, whoever drives; 0 takes a free one", 0,
                       UINT16_MAX, arguments.press_port);
    CLI::Option* buttons =
        add_device_flag(flags, "--button-box", "Take each byte from this serial port as a press", arguments.button_box);
    add_baud_flag(flags, "--button-baud", arguments.button_baud)->needs(buttons);
    CLI::Option* triggers =
        add_device_flag(flags, "--trigger-box", "Write each marker to this serial port", arguments.trigger_box);
    add_baud_flag(flags, "--trigger-baud", arguments.trigger_baud)->needs(triggers);
    flags
        .quantity("--trigger-pulse", "TIME", "How long a marker's code stands (10 ms)", Dimension::time, pulse_limits,
                  arguments.trigger_pulse)
        ->needs(triggers);
}

Attachment attach_boxes(Session& session, const BoxArguments& arguments) {
    auto boxes = std::make_shared<AttachedBoxes>();
    if (!arguments.presses.empty())
        boxes->script.emplace(session, read_presses(arguments.presses, session.published()->network->protocol.buttons));
    const auto [button_baud, trigger_baud] = settled_bauds(arguments);
    if (!arguments.button_box.empty())
        boxes->buttons.emplace(session, SerialAddress{arguments.button_box, button_baud});
    if (!arguments.trigger_box.empty())
        boxes->triggers.emplace(session, SerialAddress{arguments.trigger_box, trigger_baud},
                                clock_time(arguments.trigger_pulse));
    if (arguments.press_port) {
        const Access access = settled(arguments.access);
        boxes->udp.emplace(session, access, *arguments.press_port, UdpUse::presses_only);
        session.notice(fmt::format("Taking presses at UDP {}{}", with_port(access.address, boxes->udp->port()),
                                   access.token.empty() ? "" : ", with the token " + access.token));
    }
    return boxes;
}

} // namespace roadloom
