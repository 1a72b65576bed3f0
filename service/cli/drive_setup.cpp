#include "service/cli/drive_setup.hpp"

#include "base/data_folder.hpp"
#include "base/user_folder.hpp"
#include "records/store/study.hpp"

#include <unistd.h>

namespace roadloom {
namespace {

namespace fs = std::filesystem;

fs::path users_study() {
    const fs::path folder = user_folder("XDG_DATA_HOME", ".local/share");
    std::error_code ignored;
    fs::create_directories(folder, ignored);
    return folder / "study.db";
}

fs::path usual_study(const fs::path& scenario) {
    const fs::path folder = fs::absolute(scenario).parent_path();
    std::error_code ignored;
    const bool is_example = fs::equivalent(folder, data_folder() / "scenarios", ignored);
    if (is_example || access(folder.c_str(), W_OK) != 0 || !fs::is_regular_file(scenario, ignored))
        return users_study();
    return is_database(scenario) ? scenario : scenario.parent_path() / "study.db";
}

} // namespace

SessionOptions session_options(const DriveArguments& arguments, const Network& network, bool must_record) {
    constexpr std::array driver_names{"auto", "keyboard", "wheel", "udp", "scenario"};
    const fs::path record =
        arguments.record.empty() && must_record ? usual_study(arguments.scenario) : fs::path(arguments.record);
    const bool is_study = is_database(arguments.scenario);
    std::vector<std::string> files = arguments.outputs.files();
    if (std::error_code ignored; !is_study || !fs::equivalent(record, arguments.scenario, ignored))
        files.push_back(record);
    check_outputs(arguments.scenario, network, files, record);
    if (std::error_code ignored; fs::exists(record, ignored))
        open_study_to_read(record); // to refuse another kind of file before anyone is seated
    if (is_study && arguments.watches)
        throw InputError("--watch needs a scenario file, and this is a study database", {arguments.scenario});
    if (const traffic::Backend backend = arguments.run.drive.traffic.backend; backend == traffic::Backend::cuda)
        traffic::settle_backend(backend); // also where this drive has no traffic
    return {.run = arguments.run,
            .driver = arguments.run.is_simulated && arguments.driver == DriverKind::automatic
                          ? "simulated"
                          : driver_names.at(static_cast<std::size_t>(*arguments.driver)),
            .record = record,
            .resumes = arguments.resumes};
}

std::optional<Calibration> calibration_for(const DriveArguments& arguments) {
    const std::filesystem::path file =
        arguments.controls.empty() ? usual_calibration_file() : std::filesystem::path(arguments.controls);
    if (std::error_code ignored; arguments.controls.empty() && !std::filesystem::exists(file, ignored))
        return std::nullopt;
    return read_calibration(file);
}

int status_after(const Session& session) {
    return session.is_all_recorded() ? exit_status::done : exit_status::bad_input;
}

} // namespace roadloom
