#include "records/store/exclusion.hpp"

#include "records/store/runs.hpp"
#include "records/store/study.hpp"
#include "records/store/study_file.hpp"

namespace roadloom {

void set_exclusion(const std::filesystem::path& file, RunId run, const std::optional<std::string>& reason) {
    // Opening it to write would make a missing file, and migrate an old one, for nothing.
    if (Database study = open_study_to_read(file); find_run(study, run).excluded == reason)
        return;
    // The log is merged by the last to close the file, which may be a drive.
    StudyFile study(file);
    while (!study.write([&](Database& open) { open.run("UPDATE runs SET excluded = ? WHERE id = ?", reason, run); }))
        study.follow(nullptr);
}

} // namespace roadloom
