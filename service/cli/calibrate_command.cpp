#include "base/text.hpp"
#include "osg_viewer/input/calibration.hpp"
#include "records/formats/json.hpp"
#include "service/cli/commands.hpp"

#include <future>
#include <iostream>

namespace roadloom {
namespace {

/// Until a line is entered.
void name_buttons(Joysticks& joysticks, bool as_json, const Console& console) {
    if (joysticks.read().empty())
        throw InputError("no wheel, pedals or gamepad is connected");
    joysticks.take_presses();
    console.err << "Press buttons to see their numbers. Enter ends it." << '\n' << std::flush;
    const std::future<void> entered = std::async(std::launch::async, [&] { console.in.rdbuf()->sbumpc(); });
    Json all = Json::array();
    for (bool is_last = false; !is_last;) {
        is_last = entered.wait_for(std::chrono::milliseconds(20)) == std::future_status::ready;
        joysticks.read();
        for (const DevicePress& press : joysticks.take_presses()) {
            all.push_back({{"device", press.device}, {"button", press.button}});
            (as_json ? console.err : console.out)
                << "wheel: " << press.button << "  on " << in_quotes(press.device) << '\n'
                << std::flush;
        }
    }
    if (as_json)
        console.out << to_text({{"presses", all}}) << '\n';
}

} // namespace

int calibrate_command(const CalibrateArguments& arguments, const Console& console) {
    Joysticks joysticks;
    if (arguments.names_buttons) {
        name_buttons(joysticks, arguments.json, console);
        return exit_status::done;
    }
    Calibration found = calibrate(joysticks, [&](const std::string& request) {
        console.err << request << ". Then press Enter." << std::flush;
        if (std::string line; !std::getline(console.in, line))
            throw InputError("the calibration was broken off; nothing is changed");
    });
    found.range = arguments.range.value_or(found.range);
    const std::string file = arguments.controls.empty() ? usual_calibration_file().string() : arguments.controls;
    write_calibration(found, file);
    if (arguments.json)
        console.out << to_text({{"file", file}}) << '\n';
    else
        console.out << "Saved as " << file << ". Drive with --driver wheel.\n";
    return exit_status::done;
}

} // namespace roadloom
