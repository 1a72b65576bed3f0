#pragma once

#include "service/console/design_file.hpp"
#include "service/http/api.hpp"

namespace roadloom {

/// What the console's routes need of the service around them.
struct ConsoleHost {
    /// Is given each saved scenario that has no errors, and says what came of it.
    std::function<std::string(const std::shared_ptr<const Network>&)> take_saved;
    std::function<bool()> is_driving;
    /// Of the present drive. Its study may have been moved.
    std::function<std::optional<Recording>()> recording;
};

/// All routes but those of a drive: the pages, the description, the design and the runs. The file must outlive them.
http::Routes console_routes(DesignFile& file, const ConsoleHost& host);

} // namespace roadloom
