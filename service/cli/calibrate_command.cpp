#include "osg_viewer/input/calibration.hpp"
#include "records/formats/json.hpp"
#include "service/cli/commands.hpp"

#include <iostream>

namespace roadloom {

int calibrate_command(const CalibrateArguments& arguments, const Console& console) {
    Joysticks joysticks;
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
