#pragma once

#include "service/cli/drive_outputs.hpp"

namespace roadloom {

/// Also prints what each drive came to, as it ends.
class DriveReport : public DriveOutputs {
public:
    DriveReport(OutputArguments arguments, ViewOptions view, bool is_live, bool as_json, const Console& console)
        : DriveOutputs(std::move(arguments), std::move(view), is_live, console), as_json_(as_json) {}

    void laid_out(const Run& run) override;
    void ended(const Run& run, const DriveInfo& drive) override;

private:
    bool as_json_;
};

} // namespace roadloom
